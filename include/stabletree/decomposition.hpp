// The Lagrangean decomposition by itself, for step rules of one's own.
//
// z(λ) is the cost of a minimum spanning tree x under w − λ, plus that of a cheapest stable set y of as many
// edges under λ. For any λ it is a lower bound on every conflict-free spanning tree.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "stabletree/instance.hpp"
#include "stabletree/options.hpp"

namespace stabletree {

/// One thread may use it at a time. Each call uses the limits on time and work, and the stop token, of its
/// `limits`. All throw `Error`.
class Decomposition {
 public:
  struct Point {
    double value = 0;                 ///< A proved lower bound on z(λ). Infinite if there is no x or no y.
    bool exact = false;               ///< Whether it is z(λ) itself.
    std::vector<std::uint32_t> tree;  ///< x, as ascending positions.
    /// y likewise. If the value is not exact it is the cheapest that was met, or else empty.
    std::vector<std::uint32_t> stable_set;
  };

  /// For an edge that is in only one of x and y: what it costs to flip it. Infinite if that is impossible.
  struct Direction {
    std::uint32_t edge = 0;
    double delta = 0;  ///< In y. This and the next are Δ and ∂ of Samer and Haugland's Theorems 4.2 and 4.3.
    double partial = 0;  ///< In x.
    bool exact = false;  ///< If not, a limit came first, and `delta` is a lower bound.
  };

  /// Uses the threads, workers, seed, memory limit and `deterministic` of `options`, and its required and
  /// forbidden edges.
  explicit Decomposition(Instance instance, const Options& options = {});
  Decomposition(const Decomposition&) = delete;
  Decomposition& operator=(const Decomposition&) = delete;
  ~Decomposition();

  /// There is a multiplier for each edge. With those of the last call, it goes on where a limit stopped that.
  Point evaluate(const std::vector<double>& multipliers, const Options& limits = {});

  /// For the last point, which must be exact; ascending by edge.
  std::vector<Direction> directions(const Options& limits = {});

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace stabletree
