// What the solver writes into a certificate. docs/certificates.md says what each record means and why it is
// valid.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "core/model/graph.hpp"
#include "core/rows/pricing.hpp"

namespace stabletree {

namespace sdp {
struct SumOfSquares;
}
namespace sat {
class TreeSolver;
}
class RowTable;

/// Names a step of a certificate. Step 0 is the whole instance.
using StepId = std::uint64_t;

/// Where a problem stands in a certificate.
struct ProofPlace {
  StepId trunk = 0;
  Cost apart = 0;  ///< Below the step of a part: the cost of the edges fixed in that the part does not count.
};

/// Takes whole records from one thread at a time. Any thread may ask for a step.
class ProofSink {
 public:
  virtual ~ProofSink() = default;
  virtual StepId next_step() = 0;
  virtual void write(std::string_view record) = 0;
};

/// Exact multipliers on rows, and the threshold against which they fix edges.
struct Evidence {
  const Rows& rows;
  const Pricing& pricing;
  std::span<const EdgeId> source;  ///< For each member of the rows, the problem's edge; empty if it is that.
  Cost threshold;
  RowTable* table = nullptr;  ///< Of a writer that will use these rows again.
};

/// A light handle for writing steps about one problem, in that problem's edges and costs. By default it
/// writes nothing. The trunk is the step that the problem stands for; unlike others it may be extended many
/// times.
class Proof {
 public:
  Proof() = default;

  /// `source` maps the problem's edges to the instance's, unless empty; `offset` is the cost already fixed
  /// in.
  Proof(ProofSink* sink, StepId trunk, std::span<const EdgeId> source, Cost offset)
      : sink_(sink), trunk_(trunk), source_(source), offset_(offset) {}

  explicit operator bool() const { return sink_ != nullptr; }
  StepId trunk() const { return trunk_; }
  ProofSink* sink() const { return sink_; }
  /// The same place, written to another sink of the same certificate.
  Proof into(ProofSink* sink) const { return {sink, trunk_, source_, offset_}; }

  /// A step that narrows `parent` by the decision, propagates, and applies the evidence.
  StepId step(StepId parent, std::optional<Decision> decision, const Evidence* evidence = nullptr) const;

  /// The same as a child of the trunk, which becomes the trunk.
  void advance(std::optional<Decision> decision, const Evidence* evidence = nullptr);

  /// A step below `parent` by a semidefinite proof about a reduction of the problem, with this graph and
  /// `source`.
  StepId step(StepId parent, const sdp::SumOfSquares& squares, const Graph& graph,
              std::span<const EdgeId> source, Cost threshold) const;

  /// Advances by a semidefinite proof about the problem, whose graph this is.
  void advance(const sdp::SumOfSquares& squares, const Graph& graph, Cost threshold);

  /// Fixing both edges in at the trunk propagates to a contradiction, so from there on they conflict.
  void add_conflict(EdgeId a, EdgeId b) const;

  /// Derives a {0,½}-cut at `step` from these positions of `rows`, and returns its label. `source` is as in
  /// `Evidence`.
  std::uint32_t add_cut(StepId step, const Rows& cuts, const Row& cut, const Rows& rows,
                        std::span<const std::uint32_t> parts, std::span<const EdgeId> source) const;

  /// Closes a step whose minimum spanning tree under the exact weights is no lighter than the best tree.
  void close_exactly(StepId step) const;

  /// Closes the trunk by the solver's proof that its minor of the problem has no tree.
  void refute(const sat::TreeSolver& solver) const;

  /// Advances from the whole instance to its trees that hold these edges. They must have no conflict, and lie
  /// in one minimum spanning tree under the exact weights.
  void take_free_edges(std::span<const EdgeId> edges);

  /// Opens a step below the trunk for each of these disjoint sets of edges. Only that set's costs count
  /// there.
  std::vector<StepId> split(std::span<const std::vector<EdgeId>> parts) const;

  /// Opens a proof about the stable sets under these multipliers, whose bound adds to the MST's under the
  /// rest.
  Proof decompose(std::span<const Cost> multipliers) const;

 private:
  std::string start_step(StepId step, StepId parent, std::optional<Decision> decision, bool trunk) const;
  StepId write_step(StepId parent, std::optional<Decision> decision, const Evidence* evidence,
                    bool trunk) const;
  StepId write_squares(StepId parent, const sdp::SumOfSquares& squares, const Graph& graph,
                       std::span<const EdgeId> source, Cost threshold, bool trunk) const;
  void put_rows(std::string& record, const Evidence& evidence) const;
  void lift_sorted(std::span<const EdgeId> edges, std::span<const EdgeId> source,
                   std::vector<EdgeId>& lifted) const;
  EdgeId lift(EdgeId edge) const { return source_.empty() ? edge : source_[edge]; }

  ProofSink* sink_ = nullptr;
  StepId trunk_ = 0;
  std::span<const EdgeId> source_;
  Cost offset_ = 0;
};

}  // namespace stabletree
