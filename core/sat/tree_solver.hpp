#pragma once

#include "core/sat/cadical.hpp"
#include "core/sat/formula.hpp"

namespace stabletree::sat {

enum class Answer : std::uint8_t { unknown, tree, no_tree };

/// Decides by clause learning whether a graph has a conflict-free spanning tree. It solves the formula, and
/// adds the cuts that a model violates until one is connected.
class TreeSolver {
 public:
  struct Setup {
    std::uint64_t variant = 0;
    bool proving = false;
    bool selectable = false;  ///< See `Formula`. A tree may then hold the conflicts that were not assumed.
    std::span<const Cost> costs{};  ///< If given, a model is thinned and completed in their order.
  };

  TreeSolver(const Minor& minor, Setup setup);

  /// About the memory that it takes for this problem before it has learned anything.
  static std::size_t first_bytes(const Problem& problem) {
    return 1 + 1'300 * problem.edge_count() + 150 * problem.conflicts.conflict_count();
  }

  /// Decisions will follow this spanning tree.
  void start_from(std::span<const EdgeId> tree);

  /// If the budget ends first, another call goes on.
  Answer solve(Budget& budget, std::span<const Literal> assumptions = {});

  /// That of the last answer.
  const std::vector<EdgeId>& tree() const { return tree_; }

  const Minor& minor() const { return minor_; }
  const Formula& formula() const { return formula_; }
  const Cadical& clauses() const { return clauses_; }

 private:
  bool load(Budget& budget);
  std::vector<bool> completed_model() const;
  void add_cuts(const std::vector<bool>& model);

  const Minor& minor_;
  Formula formula_;
  Cadical clauses_;
  std::size_t loaded_ = 0;     // of the formula's literals
  std::vector<EdgeId> order_;  // all edges, the cheapest first
  std::optional<ConflictGraph> conflicts_;
  std::vector<EdgeId> tree_;
};

}  // namespace stabletree::sat
