#pragma once

#include <array>
#include <vector>

#include "core/certificate/write/proof.hpp"
#include "core/linear/linear_program.hpp"
#include "core/model/disjoint_sets.hpp"
#include "core/model/graph.hpp"
#include "core/model/problem.hpp"
#include "core/stable_set/conflict_matrix.hpp"

namespace stabletree {

/// Keeps a node within a few milliseconds, and its rows within their packed form.
inline constexpr std::size_t most_node_edges = 16'000;

/// What a search looks for: the cheapest stable set of `size` edges, which with a `graph` must be a tree of
/// it.
struct SearchSpace {
  const ConflictMatrix* conflicts = nullptr;
  std::span<const Cost> costs;
  std::uint32_t size = 0;
  const Graph* graph = nullptr;
  Proof proof{};
  const Problem* problem = nullptr;  ///< All the above as one. Only semidefinite nodes need it.
  bool zero_half = false;            ///< Whether nodes without a warm start separate {0,½}-cuts.
  /// Empty if the costs order the trees as their weights do. Else they order the edges by exact weight.
  std::span<const Cost> ranks{};
};

/// An open node of the search, packed. It stands by itself, so any thread or process can take it.
struct Node {
  Cost bound = -infinite_cost;
  float primal_weight = 0;
  bool semidefinite = false;  ///< Which relaxation bounds it, and so what its warm start holds.
  StepId step = 0;
  bits::Set edges;                  ///< The free edges, then those fixed in.
  std::vector<std::uint16_t> warm;  ///< Rows, multipliers and x. Empty in a cold node, which saves memory.

  bits::View free() const { return bits::View(edges).first(edges.size() / 2); }
  bits::View chosen() const { return bits::View(edges).last(edges.size() / 2); }
  /// Adds a multiple of a warm node's x, by edge of the search space.
  void add_point(double factor, std::span<double> sum) const;
  std::size_t bytes() const {
    return sizeof(Node) + edges.capacity() * sizeof(bits::Word) + warm.capacity() * 2;
  }
};

/// What expanding a node leaves open. Of two children, the first fixes an edge in.
struct Children {
  std::array<Node, 2> nodes;
  std::size_t count = 0;
};

/// `Node::edges` with all of so many edges free.
bits::Set all_free(std::size_t edge_count);

/// The cold node of the whole space.
Node root_node(const SearchSpace& space);

/// Narrows a cold node. False if the decision contradicts it.
bool decide(const SearchSpace& space, Decision decision, Node& node);

/// A node, unpacked and compact: its free edges are numbered from 0 and those fixed in are contracted.
class Subproblem {
 public:
  LinearProgram program;
  Graph graph;                 ///< Empty unless the search is for trees.
  std::vector<EdgeId> source;  ///< For each edge, its number in the search space,
  std::vector<EdgeId> local;   ///< and the way back, for free edges.
  bits::Set free;
  bits::Set chosen;
  Cost chosen_cost = 0;
  std::uint32_t remaining = 0;  ///< How many edges are still to pick.

  Ids<EdgeId> edges() const { return program.edges(); }

  /// The whole space, with x spread evenly and no rows but the size.
  void reset(const SearchSpace& space);

  void unpack(const SearchSpace& space, const Node& node);

  /// Writes the edges and the warm start of the node that further `fixings` leave. Rows with a multiplier are
  /// kept, and those with less slack than `slack`. No free edge may conflict with one fixed in.
  void pack(std::span<const Fixing> fixings, double slack, Node& node);

  /// The whole space, as the origin of a search. Unless that is for `trees`, it is for stable sets under
  /// costs that the conflict rows' multipliers cancel. `first_weight` is the primal weight that `reset`
  /// chose.
  Node as_origin(bool trees, double first_weight) const;

 private:
  void index(const SearchSpace& space);

  DisjointSets components_;
  std::vector<VertexId> labels_;
  std::vector<EdgeId> members_;
  std::vector<std::uint16_t> renamed_;
  std::vector<std::uint16_t> packed_;
};

}  // namespace stabletree
