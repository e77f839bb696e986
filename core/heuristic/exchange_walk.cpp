#include "core/heuristic/exchange_walk.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace stabletree {
namespace {

constexpr std::uint16_t base_price = 16;
constexpr std::uint16_t highest_price = 4096;

// A sweep reads its allowances from a shuffled table of quantiles, in blocks that start at random places.
constexpr std::uint32_t block_size = 512;
constexpr std::uint32_t quantile_count = 4096;

// Up to this size the best tree is copied whenever it improves. Beyond it that would be quadratic.
constexpr std::uint32_t small_tree = 1024;

const float* exponential_quantiles() {
  static const auto table = [] {
    std::array<float, quantile_count + block_size> quantiles{};
    for (std::uint32_t i = 0; i < quantile_count; ++i) {
      quantiles[i] = static_cast<float>(-std::log((i + 0.5) / quantile_count));
    }
    Random(0).shuffle(std::span(quantiles.data(), quantile_count));
    std::copy_n(quantiles.begin(), block_size, quantiles.begin() + quantile_count);
    return quantiles;
  }();
  return table.data();
}

}  // namespace

ExchangeWalk::ExchangeWalk(const Problem& problem, Random random)
    : problem_(problem),
      random_(random),
      costs_(problem.edge_count()),
      prices_(2 * problem.conflicts.conflict_count(), base_price),
      choices_(problem.graph.vertex_count) {
  restore_costs();
}

void ExchangeWalk::restore_costs() {
  const auto unit = static_cast<float>(problem_.unit);
  for (const EdgeId edge : problem_.edges()) costs_[edge] = static_cast<float>(problem_.weights[edge]) / unit;
}

Steps ExchangeWalk::start(std::vector<EdgeId> tree) {
  in_tree_.assign(problem_.edge_count(), 0);
  blockers_.assign(problem_.edge_count(), 0);
  weight_ = 0;
  conflict_count_ = 0;
  tree_.assign(problem_.graph, tree);
  meter_.add(problem_.edge_count() + 30 * tree.size());
  for (const EdgeId edge : tree) {
    enter(edge);
    if (meter_.due()) co_yield meter_.take();
  }
  keep_if_best();
}

Steps ExchangeWalk::sweep(Climate climate) {
  climate_ = {climate.temperature, climate.penalty / base_price};
  tally_ = {.fewest_conflicts = conflict_count_};
  survey_tree();
  if (meter_.due()) co_yield meter_.take();  // a graph without edges must pause too
  const auto edge_count = static_cast<std::uint32_t>(problem_.edge_count());
  for (std::uint32_t next = 0; next < edge_count;) {
    next = scan(next, std::min(edge_count, next + block_size));
    if (meter_.due()) co_yield meter_.take();
  }
  keep_if_best();
}

float ExchangeWalk::score(EdgeId edge) const {
  return costs_[edge] + climate_.penalty * static_cast<float>(pressure(edge));
}

// Should the sum wrap round, the answer is a wrong guess that only misprices one move.
EdgeId ExchangeWalk::sole_blocker(EdgeId edge) const {
  const std::uint64_t index = (blockers_[edge] >> 32U) - costs_.size();
  return index < costs_.size() ? EdgeId{static_cast<std::uint32_t>(index)} : no_edge;
}

std::uint16_t* ExchangeWalk::prices(EdgeId edge) {
  const ConflictGraph& conflicts = problem_.conflicts;
  return prices_.data() + (conflicts.neighbours(edge).data() - conflicts.neighbours(EdgeId{0}).data());
}

std::uint32_t ExchangeWalk::scan(std::uint32_t first, std::uint32_t last) {
  const float* quantiles = exponential_quantiles() + random_.below(quantile_count);
  // The test has no branch, since no predictor could learn its outcome.
  std::array<std::uint32_t, block_size> passed;  // NOLINT(cppcoreguidelines-pro-type-member-init)
  std::uint32_t count = 0;
  const std::uint64_t two_blockers = std::uint64_t{2 * costs_.size()} << 32U;
  for (std::uint32_t index = first; index < last; ++index) {
    const float floor = costs_[index] - climate_.temperature * quantiles[index - first];
    const auto price =
        static_cast<std::int32_t>(blockers_[index]) & -std::int32_t{blockers_[index] >= two_blockers};
    passed[count] = index;
    count += std::uint32_t{floor + climate_.penalty * static_cast<float>(price) < ceiling_} &
             (in_tree_[index] ^ 1U);
  }
  meter_.add(3 * (last - first) / 2 + 6 * count);
  for (const std::uint32_t index : std::span(passed.data(), count)) {
    offer(EdgeId{index}, climate_.temperature * quantiles[index - first]);
  }
  return last;
}

void ExchangeWalk::offer(EdgeId edge, float allowance) {
  const float own_score = score(edge);
  const float needed = own_score - allowance;
  // Replacing its only blocker spares an edge the price of that conflict.
  EdgeId partner = sole_blocker(edge);
  if (partner != no_edge && score(partner) <= costs_[edge] - allowance) partner = no_edge;
  if (partner == no_edge && needed >= ceiling_) return;

  const Ends ends = problem_.graph.ends[edge];
  if (problem_.tree_size() > small_tree && needed >= snapshot_.ceiling(ends) &&
      (partner == no_edge || !snapshot_.holds(ends, problem_.graph.ends[partner]))) {
    return;
  }
  std::uint32_t count = 0;
  std::uint32_t length = 0;
  VertexId* choices = choices_.data();
  tree_.for_path(ends, [&](VertexId below, EdgeId rival) {
    choices[count] = below;
    count += std::uint32_t{score(rival) > needed} | std::uint32_t{rival == partner};
    ++length;
  });
  meter_.add(15 + 4 * length);
  if (count == 0) return;

  const VertexId below = choices[random_.below(count)];
  const EdgeId dropped = tree_.edge_above(below);
  ++tally_.moves;
  tally_.uphill_moves += std::uint32_t{(dropped == partner ? costs_[edge] : own_score) > score(dropped)};
  tree_.exchange(edge, ends, below);
  meter_.add(40 + 6 * length);
  leave(dropped);
  enter(edge);
  ceiling_ = std::max(ceiling_, score(edge));
  tally_.fewest_conflicts = std::min(tally_.fewest_conflicts, conflict_count_);
  if (problem_.tree_size() <= small_tree) keep_if_best();
}

void ExchangeWalk::enter(EdgeId edge) {
  const auto neighbours = problem_.conflicts.neighbours(edge);
  const std::uint64_t tag = std::uint64_t{edge + costs_.size()} << 32U;
  const std::uint16_t* price = prices(edge);
  std::uint64_t* blockers = blockers_.data();
  for (const EdgeId other : neighbours) blockers[other] += tag + *price++;
  if (blockers[edge] != 0) {
    for (const EdgeId other : neighbours) conflict_count_ += in_tree_[other];
  }
  in_tree_[edge] = 1;
  weight_ += problem_.weights[edge];
  meter_.add(10 + neighbours.size());
}

void ExchangeWalk::leave(EdgeId edge) {
  const auto neighbours = problem_.conflicts.neighbours(edge);
  const std::uint64_t tag = std::uint64_t{edge + costs_.size()} << 32U;
  const std::uint16_t* price = prices(edge);
  std::uint64_t* blockers = blockers_.data();
  for (const EdgeId other : neighbours) blockers[other] -= tag + *price++;
  if (blockers[edge] != 0) {
    for (const EdgeId other : neighbours) conflict_count_ -= in_tree_[other];
  }
  in_tree_[edge] = 0;
  weight_ -= problem_.weights[edge];
  meter_.add(10 + neighbours.size());
}

void ExchangeWalk::survey_tree() {
  ceiling_ = -INFINITY;
  for (const VertexId vertex : problem_.graph.vertices()) {
    const EdgeId edge = tree_.edge_above(vertex);
    if (edge != no_edge) ceiling_ = std::max(ceiling_, score(edge));
  }
  if (problem_.tree_size() > small_tree) {
    snapshot_.take(problem_.graph, tree_, [&](EdgeId edge) { return score(edge); });
    meter_.add(25 * problem_.graph.vertex_count);
  }
  meter_.add(100 + 2 * problem_.graph.vertex_count);
}

void ExchangeWalk::keep_if_best() {
  if (conflict_count_ > 0 || weight_ >= best_weight_) return;
  best_weight_ = weight_;
  tree_.copy_edges(best_tree_);
}

void ExchangeWalk::emphasise_conflicts(std::uint32_t steps) {
  if (conflict_count_ == 0) return;
  for (const VertexId vertex : problem_.graph.vertices()) {
    const EdgeId edge = tree_.edge_above(vertex);
    if (edge == no_edge || pressure(edge) == 0) continue;
    const std::uint16_t* price = prices(edge);
    for (const EdgeId other : problem_.conflicts.neighbours(edge)) {
      if (other > edge) break;
      if (in_tree_[other] != 0 && *price < highest_price) {
        if (*price == base_price) emphasised_.push_back({edge, other});
        reprice({edge, other}, steps);
      }
      ++price;
    }
  }
  meter_.add(problem_.graph.vertex_count + 60 * conflict_count_);
}

void ExchangeWalk::fade_emphasis() {
  meter_.add(50 * emphasised_.size());
  std::erase_if(emphasised_, [&](Conflict c) {
    const auto list = problem_.conflicts.neighbours(EdgeId{c.first});
    const int extra =
        prices(EdgeId{c.first})[std::lower_bound(list.begin(), list.end(), EdgeId{c.second}) - list.begin()] -
        base_price;
    reprice(c, -(extra + 3) / 4);
    return extra == 1;
  });
}

void ExchangeWalk::reprice(Conflict conflict, int change) {
  EdgeId a{conflict.first}, b{conflict.second};
  for (int i = 0; i < 2; ++i, std::swap(a, b)) {
    const auto list = problem_.conflicts.neighbours(a);
    prices(a)[std::lower_bound(list.begin(), list.end(), b) - list.begin()] += change;
    if (in_tree_[a] != 0) blockers_[b] += change;
  }
}

}  // namespace stabletree
