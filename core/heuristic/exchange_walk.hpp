// A random walk on spanning trees by edge exchanges, which may pass through conflicts at a price.
//
// The energy of a tree is its cost plus `penalty` for each conflict in it, times that conflict's own
// emphasis. A missing edge draws an exponential allowance, and replaces a random one of those edges on its
// cycle whose loss keeps the rise in energy within the allowance. Most edges are turned down before the cycle
// is looked at.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "core/heuristic/profile.hpp"
#include "core/heuristic/rooted_tree.hpp"
#include "core/heuristic/tree_snapshot.hpp"
#include "core/model/problem.hpp"
#include "core/support/random.hpp"
#include "core/support/steps.hpp"

namespace stabletree {

class ExchangeWalk {
 public:
  struct Parameters {
    float temperature = 0;
    float penalty = 0;
  };

  /// What happened in a sweep.
  struct Tally {
    std::uint32_t uphill_moves = 0;
    std::size_t fewest_conflicts = 0;
  };

  /// The costs start as the weights, mapped by `scale()`.
  ExchangeWalk(const Problem& problem, Random random);

  /// Jumps to a spanning tree. Comes before the first sweep.
  Steps start(std::vector<EdgeId> tree);

  /// Offers each missing edge once.
  Steps sweep(Parameters parameters);

  /// Makes each conflict in the tree dearer, by a sixteenth of the penalty a step.
  void emphasise_conflicts(std::uint16_t steps);

  /// Takes back a quarter of all emphasis, or the whole.
  void fade_emphasis();
  void forget_emphasis();

  void set_cost(EdgeId edge, float cost) { costs_[edge] = cost; }
  void restore_costs();

  const WeightScale& scale() const { return scale_; }
  const Tally& tally() const { return tally_; }
  std::size_t conflict_count() const { return conflict_count_; }
  Cost weight() const { return weight_; }

  /// The lightest conflict-free tree met so far. Its weight is `infinite_cost` if there was none.
  const std::vector<EdgeId>& best_tree() const { return best_tree_; }
  Cost best_weight() const { return best_weight_; }

  /// Until there is such a tree: the one with the fewest conflicts at the end of a sweep.
  const std::vector<EdgeId>& nearest_tree() const { return nearest_tree_; }

 private:
  std::uint32_t conflict_price(EdgeId edge) const { return static_cast<std::uint32_t>(blockers_[edge]); }
  float score(EdgeId edge) const;
  EdgeId sole_blocker(EdgeId edge) const;
  std::size_t blocker_count(EdgeId edge) const;
  std::uint16_t* prices(EdgeId edge);

  void scan(std::uint32_t first, std::uint32_t last);
  void offer(EdgeId edge, float allowance);
  void enter(EdgeId edge);
  void leave(EdgeId edge);
  std::uint16_t& price(EdgeId edge, EdgeId other);
  void reprice(EdgeId edge, EdgeId other, int change);
  void scan_tree();
  void keep_if_best();

  const Problem& problem_;
  WeightScale scale_;
  Random random_;
  Meter meter_;
  Parameters parameters_;
  Tally tally_;

  RootedTree tree_;
  Cost weight_ = 0;
  std::size_t conflict_count_ = 0;
  std::vector<std::uint8_t> in_tree_;
  std::vector<float> costs_;

  // For each edge, two sums over the tree edges that conflict with it: of the conflicts' prices in the low
  // half, and of m plus their index in the high half. One addition updates both.
  std::vector<std::uint64_t> blockers_;
  std::vector<std::uint16_t> prices_;  // laid out as the conflict graph's lists are
  std::vector<std::pair<EdgeId, EdgeId>> emphasised_;

  float ceiling_ = 0;      // the highest score in the tree
  TreeSnapshot snapshot_;  // of large trees only
  std::vector<VertexId> choices_;

  std::vector<EdgeId> best_tree_;
  Cost best_weight_ = infinite_cost;
  std::vector<EdgeId> nearest_tree_;
  std::size_t nearest_conflicts_ = SIZE_MAX;
};

}  // namespace stabletree
