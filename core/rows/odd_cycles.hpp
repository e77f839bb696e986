// Odd-cycle inequalities: a stable set holds at most (L − 1) / 2 of the L edges on an odd cycle of H.
//
// Give a conflict the length 1 − x − x'. An odd cycle is violated exactly when it is shorter than 1, and a
// shortest one is two shortest paths from one of its members plus a conflict (Horton). So a search of radius
// one half from every member finds a violated cycle whenever there is one.
#pragma once

#include <span>
#include <vector>

#include "core/model/graph.hpp"
#include "core/rows/rows.hpp"
#include "core/support/lender.hpp"
#include "core/support/loop.hpp"

namespace stabletree {

/// Two edges in conflict.
struct Pair {
  EdgeId a;
  EdgeId b;
};

/// The conflicts that a violated cycle can use, with their lengths. Searches may share it.
class TightConflicts {
 public:
  struct Arc {
    EdgeId to;
    float length;
  };

  /// Keeps the pairs of fractional edges that are shorter than `longest`.
  void build(std::span<const Pair> pairs, std::span<const double> x, double longest);

  std::size_t edge_count() const { return start_.size() - 2; }
  std::span<const Arc> arcs(EdgeId edge) const {
    return {arcs_.data() + start_[edge], arcs_.data() + start_[edge + 1]};
  }

 private:
  std::vector<Pair> kept_;
  std::vector<std::uint32_t> start_;
  std::vector<Arc> arcs_;
};

class OddCycleSearch {
 public:
  struct Limits {
    double violation;    ///< The least that is worth a row.
    std::size_t cycles;  ///< The most rows from one source.
    std::size_t reach;   ///< The most edges to visit.
  };

  /// Adds violated cycles near `source` to the rows, and returns the steps taken.
  std::size_t separate(const TightConflicts& conflicts, EdgeId source, const Limits& limits, Rows& rows);

 private:
  struct Label {
    float distance = 0;
    EdgeId parent = no_edge;
    std::uint32_t depth = 0;
    std::uint32_t seen = 0;  // the number of the search that reached it, times two, plus one once settled
  };

  struct Closing {
    float length;
    Pair pair;
  };

  std::size_t grow(const TightConflicts& conflicts, EdgeId source, float longest, const Limits& limits);
  bool trace(Pair closing);

  std::vector<Label> labels_;
  std::uint32_t search_ = 0;
  float hop_ = 0;
  std::vector<std::uint64_t> heap_;
  std::vector<Closing> closings_;
  std::vector<EdgeId> cycle_;
};

/// Searches from many sources at once.
class OddCycleSeparator {
 public:
  /// Without a `loop`, each search skips the cycles that those before it have added.
  explicit OddCycleSeparator(Loop loop = nullptr) : loop_(std::move(loop)) {}

  /// Returns the steps taken. It ends early once `stop` says so.
  std::size_t separate(const TightConflicts& conflicts, std::span<const EdgeId> sources,
                       const OddCycleSearch::Limits& limits, Rows& rows,
                       const std::function<bool()>& stop = nullptr);

 private:
  Loop loop_;
  std::unique_ptr<Lender<OddCycleSearch>> searches_ = std::make_unique<Lender<OddCycleSearch>>();
};

}  // namespace stabletree
