#include "parallel/oracle/sparse_oracle.hpp"

#include "core/dual/components.hpp"
#include "core/heuristic/greedy.hpp"
#include "core/linear/subgradient/dive.hpp"

namespace stabletree {
namespace {

// Shares of the rows' penalty, which unlike the bound does not change when all costs are shifted.
constexpr double rough_headroom = 1e-3;
constexpr double last_headroom = 1e-6;

}  // namespace

SparseOracle::SparseOracle(const ConflictGraph& conflicts, std::uint32_t size, std::span<const Cost> costs,
                           std::span<const Decision> decisions, std::uint64_t seed, const Loop& loop)
    : conflicts_(conflicts), size_(size), costs_(costs.begin(), costs.end()), random_(seed) {
  if (apply(decisions)) {
    relaxation_.emplace(conflicts, Matroid{nullptr, size_}, costs_, RowFamily::cliques_and_cycles, loop);
  } else {
    bound_ = infinite_cost;
  }
}

bool SparseOracle::apply(std::span<const Decision> decisions) {
  std::vector<bool> in(costs_.size());
  for (const auto [edge, side] : decisions) {
    if (side == Fixing::out || in[edge]) continue;
    in[edge] = true;
    forced_.push_back(edge);
    forced_cost_ += costs_[edge];
  }
  for (const auto [edge, side] : decisions) {
    if (side == Fixing::out && in[edge]) return false;
    costs_[edge] = infinite_cost;
  }
  if (forced_.size() > size_ || !conflicts_.is_stable(forced_)) return false;
  for (const EdgeId edge : forced_) {
    for (const EdgeId other : conflicts_.neighbours(edge)) costs_[other] = infinite_cost;
  }
  size_ -= static_cast<std::uint32_t>(forced_.size());
  return true;
}

void SparseOracle::raise(Cost bound, const Listener& listener) {
  bound = is_finite(bound) ? bound + forced_cost_ : infinite_cost;
  if (bound <= bound_) return;
  bound_ = bound;
  listener.on_bound(bound_);
}

void SparseOracle::advance(const Listener& listener, const Proof& proof, Budget& budget) {
  if (!relaxation_) return;
  RelaxAndCut& relaxation = *relaxation_;
  const auto take_bound = [&] {
    raise(relaxation.bound(), listener);
    if (proof) best_.improve(relaxation.bound(), relaxation.rows(), relaxation.pricing(), true);
  };
  take_bound();
  while (!stalled_ && bound_ <= listener.threshold() && !budget.poll()) {
    relaxation.improve(budget);
    take_bound();
    if (budget.exhausted()) break;
    const Pricing& pricing = relaxation.pricing();
    const auto penalty = static_cast<double>(pricing.penalty);
    if (relaxation.headroom() > rough_headroom * penalty) continue;
    if (!std::exchange(sought_, true)) seek_set(listener, budget);
    if (relaxation.headroom() > last_headroom * penalty || budget.exhausted()) continue;
    if (!proof && size_ > 0) {
      const Cost price = pricing.reduced_costs[relaxation.base().back()];
      raise(bound_by_components(conflicts_, size_, costs_, relaxation.rows(), pricing, price, budget),
            listener);
    }
    stalled_ = !relaxation.restart();
    sought_ = false;
  }
  const Evidence evidence{best_.rows, best_.pricing, {}, listener.threshold()};
  proof.step(proof.trunk(), std::nullopt, &evidence);
}

void SparseOracle::seek_set(const Listener& listener, Budget& budget) {
  const auto effort = static_cast<double>(relaxation_->patience());
  Dive dive(*relaxation_, effort, Random(random_.next()));
  dive.advance(budget);
  std::vector<EdgeId> set;
  greedy_base(conflicts_, {nullptr, size_}, dive.costs(), set).run(budget);
  if (set.size() < size_) return;
  set.insert(set.end(), forced_.begin(), forced_.end());
  if (conflicts_.is_stable(set)) listener.on_set(set);
}

}  // namespace stabletree
