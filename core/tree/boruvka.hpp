// The minimum spanning tree in parallel. In each round every component takes the cheapest edge that leaves
// it. Ties go to the lower edge, so the tree is Kruskal's whatever the threads do. The cheap edges are
// contracted first, which leaves few of the others (Osipov, Sanders and Singler's filter).
#pragma once

#include "core/model/graph.hpp"
#include "core/support/blocks.hpp"

namespace stabletree {

/// Reuses its storage from one call to the next.
class Boruvka {
 public:
  /// The cost of a minimum spanning tree, or `infinite_cost`. An edge of infinite cost is absent.
  Cost solve(const Graph& graph, std::span<const Cost> costs, const Loop& loop);

  /// The last tree, in no useful order; a forest if the graph is disconnected.
  std::span<const EdgeId> tree() const { return tree_; }

  /// A minimum spanning forest of some of the edges.
  std::vector<EdgeId> forest_of(const Graph& graph, std::span<const Cost> costs,
                                std::span<const EdgeId> edges, const Loop& loop);

  /// For each vertex its component in the last forest, numbered from 0.
  std::span<const std::uint32_t> components() const { return component_; }

  /// For each missing edge its ∂, and -1 for each edge of the tree. Follows a `solve` that found a tree, with
  /// the same arguments.
  std::span<Cost> entry_costs(const Graph& graph, std::span<const Cost> costs, const Loop& loop);

 private:
  struct Link {
    Cost cost;
    EdgeId edge;
    std::uint32_t u;  // the components that it joins
    std::uint32_t v;
  };
  /// A component of some round, with the edge that it chose and its component in the next round.
  struct Part {
    Cost cost;
    EdgeId edge;
    std::uint32_t next;
  };
  using Links = std::vector<std::vector<Link>>;

  void contract(Links& links, const Loop& loop);
  void choose(const Links& links, const Loop& loop);
  void merge(const Loop& loop);

  std::vector<EdgeId> tree_;
  Buffer<std::uint32_t> component_;
  std::uint32_t count_ = 0;  // of the components
  std::vector<Buffer<Part>> rounds_;
  Links links_;
  Buffer<const Link*> chosen_;
  Buffer<std::uint32_t> target_;
  Buffer<std::uint32_t> name_;
  Buffer<Cost> flips_;
};

}  // namespace stabletree
