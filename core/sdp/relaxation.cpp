#include "core/sdp/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace stabletree::sdp {
namespace {

// A force that holds an entry at zero whatever is added to it.
constexpr float conflict_force = -1e30F;
// Douglas-Rachford converges for any step below 2, and fastest not far below.
constexpr float over_relaxation = 1.8F;
// The penalty is steered until the trace of the slack is this many times that of X. Half or twice is slower.
constexpr float usual_slack_ratio = 5;
// While the primal lags, a lower ratio raises the penalty, so the dual of an infeasible problem runs away
// sooner.
constexpr float least_slack_ratio = 1;
constexpr float slack_ratio_step = 1.25F;
// The dual's infeasibility is the penalty times the primal's movement.
constexpr float proof_penalty_share = 0.5F;
// For standardised weights. Outside this range the weights or the slack drown in rounding.
constexpr float least_penalty = 1e-3F;
constexpr float largest_penalty = 1e6F;
constexpr double largest_weight = 100;
// The multipliers of the tree rows carry over between iterations, so a few sweeps keep up. A smaller
// violation is within the noise of the iteration. The cone keeps x in [0, 1].
constexpr int projection_sweeps = 6;
constexpr double subtour_tolerance = 0.01;
constexpr float negligible_x = 1e-5F;
// An edge is lifted before its reduced cost turns negative, since the bound would lose that much. It is
// dropped at a higher cost, so that it does not come and go. Both are for standardised weights.
constexpr double lifting_cost = 0.2;
constexpr double dropping_cost = 0.35;
constexpr float unused_x = 0.005F;
// Keeps a nearly decided edge, whose entries are mostly noise, from counting for much.
constexpr float least_variance = 0.02F;

}  // namespace

Relaxation::Relaxation(const Problem& problem, std::span<const EdgeId> edges, Loop loop)
    : problem_(problem),
      loop_(std::move(loop)),
      lifting_(problem),
      tree_rows_(problem.graph, false),
      cuts_(problem),
      slack_ratio_(usual_slack_ratio) {
  lifting_.add(edges);
  standardise_weights();
  const std::size_t order = lifting_.order();
  x_.assign(order, static_cast<float>(problem.tree_size()) / static_cast<float>(edges.size()));
  x_[0] = lifting_.border();
  iterate_.reset(order, order);
  for (std::size_t i = 0; i < order; ++i) {
    for (std::size_t j = 0; j < order; ++j) iterate_[i][j] = x_[i] * x_[j];
  }
  rebuild(1);
}

Relaxation::Relaxation(const Problem& problem, std::span<const EdgeId> edges, WarmStart start, Loop loop)
    : problem_(problem),
      loop_(std::move(loop)),
      lifting_(problem),
      tree_rows_(problem.graph, false),
      cuts_(problem),
      centre_(start.scalars.centre),
      spread_(start.scalars.spread),
      slack_ratio_(start.scalars.slack_ratio),
      penalty_(start.scalars.penalty) {
  lifting_.add(edges);
  const std::size_t order = lifting_.order();
  x_.assign(order, 0);
  x_[0] = lifting_.border();
  iterate_.reset(order, order);
  for (std::size_t i = 0; i < start.iterate.rows(); ++i)
    std::copy_n(start.iterate[i], start.iterate.rows(), iterate_[i]);
  for (std::size_t i = 0; i < order; ++i) {
    iterate_[i][0] *= lifting_.border() / start.scalars.border;
    iterate_[0][i] *= lifting_.border() / start.scalars.border;
  }
  eigenspace_.adopt(std::move(start.basis), start.scalars.rank);
  eigenspace_.extend(order);
  for (const auto& [product, multiplier] : start.cuts) cuts_.add(lifting_, product, multiplier);
  rebuild(1);
}

WarmStart Relaxation::state() const {
  WarmStart start{{centre_, spread_, penalty_, slack_ratio_, lifting_.border(),
                   static_cast<std::uint32_t>(eigenspace_.rank()), 0},
                  {lifting_.edges().begin(), lifting_.edges().end()},
                  iterate_,
                  eigenspace_.basis(),
                  {}};
  cuts_.for_each([&](const Product& product, const ProductCuts::Cut& cut) {
    if (cut.multiplier > 0) start.cuts.push_back({product, cut.multiplier});
  });
  const std::vector<double> costs = reduced_costs();
  std::vector<EdgeId> names(costs.size(), no_edge);
  for (const EdgeId edge : lifting_.edges()) {
    if (x(edge) >= unused_x || costs[edge] <= dropping_cost) names[edge] = edge;
  }
  return start.renamed(problem_.graph, problem_.graph, names);
}

// Either decision moves the x of each other edge in proportion to their covariance, and the slack's diagonal
// says what moving it costs. The last factor was fitted to the bounds of small trees.
float Relaxation::promise(EdgeId edge) const {
  const Slot slot = lifting_.slot(edge);
  if (x_[slot] < unused_x) return 0;
  float sum = 0;
  for (std::size_t other = 1; other < lifting_.order(); ++other) {
    const float x = std::clamp(x_[other], 0.0F, 1.0F);
    const float covariance = moments_[slot][other] - x_[slot] * x;
    sum += covariance * covariance * slack(other) / (x * (1 - x) + least_variance);
  }
  return sum * std::cbrt(slack(slot) / x_[slot]);
}

double Relaxation::standard_weight(EdgeId edge) const {
  return std::clamp(static_cast<double>(problem_.weights[edge] - centre_) / spread_, -largest_weight,
                    largest_weight);
}

// What each edge would cost if it were not lifted.
std::vector<double> Relaxation::reduced_costs() const {
  std::vector<double> costs = tree_rows_.prices();
  const std::vector<float> pulls = cuts_.pulls(loop_, lifting_);
  for (const EdgeId edge : problem_.edges())
    costs[edge] = standard_weight(edge) + penalty_ * (costs[edge] / lifting_.mobility() - pulls[edge]);
  return costs;
}

std::vector<EdgeId> Relaxation::edges_to_lift(std::size_t most_lifted) const {
  const std::vector<double> costs = reduced_costs();
  std::vector<EdgeId> edges;
  for (const EdgeId edge : problem_.edges()) {
    const auto [u, v] = problem_.graph.ends[edge];
    if (!lifting_.contains(edge) && u != v && costs[edge] < lifting_cost) edges.push_back(edge);
  }
  std::ranges::stable_sort(edges, {}, [&](EdgeId edge) { return costs[edge]; });
  // Early prices overshoot, so the set grows by little at a time.
  const std::size_t lifted = lifting_.edges().size();
  edges.resize(std::min({edges.size(), 8 + lifted / 6, most_lifted - std::min(lifted, most_lifted)}));
  return edges;
}

void Relaxation::standardise_weights() {
  std::vector<Cost> weights;
  for (const EdgeId edge : lifting_.edges()) weights.push_back(problem_.weights[edge]);
  std::ranges::sort(weights);
  centre_ = weights[weights.size() / 2];
  // Deciles ignore a few wild weights. A third of their distance is about a standard deviation.
  const std::size_t tenth = weights.size() / 10;
  Cost range = weights[weights.size() - 1 - tenth] - weights[tenth];
  if (range == 0) range = std::ranges::max(problem_.weights) - weights.front();
  spread_ = static_cast<double>(std::max(range / 3, problem_.unit));
}

Eigenspace::Outcome Relaxation::iterate(bool record, const Abandon& abandon) {
  const Eigenspace::Outcome outcome = eigenspace_.positive_part(loop_, iterate_, moments_, abandon);
  if (outcome != Eigenspace::Outcome::done) return outcome;
  project_x();
  if (cuts_.size() > 0) {
    project_cuts();
    project_x();
  }
  update_iterate(record);
  if (record) cuts_.accumulate(recorded_++ == 0);
  return outcome;
}

void Relaxation::project_x() {
  const auto reflected = [&](std::size_t i, std::size_t j) { return 2 * moments_[i][j] - iterate_[i][j]; };
  for (std::size_t i = 1; i < lifting_.order(); ++i) {
    const float force = cuts_.force_on_x(static_cast<Slot>(i)) -
                        static_cast<float>(standard_weight(lifting_.edge(i))) / penalty_;
    x_[i] = (2 * lifting_.border() * reflected(0, i) + reflected(i, i) + force) * lifting_.mobility();
  }
  tree_rows_.project(std::span(x_).subspan(1), projection_sweeps);
}

void Relaxation::project_cuts() {
  const std::size_t order = lifting_.order();
  for_bands(loop_, order, [&](std::size_t first, std::size_t count) {
    std::vector<float> point(order);
    with_simd(chosen_simd(), [&](auto) {
      for (std::size_t i = first; i < first + count; ++i) {
        const auto slot = static_cast<Slot>(i);
        if (!cuts_.any_at(slot)) continue;
        const float* const moments = moments_[i];
        const float* const iterate = iterate_[i];
        for (std::size_t j = 0; j < order; ++j) point[j] = 2 * moments[j] - iterate[j];
        cuts_.project(slot, x_[i], point.data(), forces_[i]);
      }
    });
  });
  symmetrise(loop_, forces_);
}

void Relaxation::update_iterate(bool record) {
  const std::size_t order = lifting_.order();
  const bool first_record = record && recorded_ == 0;
  if (first_record) dual_.slack.reset(loop_, order, order);
  std::vector<float> distances(order, 0);
  for_bands(loop_, order, [&](std::size_t first, std::size_t count) {
    std::vector<float> slack(order);
    with_simd(chosen_simd(), [&](auto) {
      for (std::size_t i = first; i < first + count; ++i) {
        const float* moments = moments_[i];
        const float* forces = forces_[i];
        float* iterate = iterate_[i];
        // The slack is the reflected point 2Y - T less its projection.
        for (std::size_t j = 0; j < order; ++j) slack[j] = std::min(2 * moments[j] - iterate[j], -forces[j]);
        const auto pin = [&](std::size_t j, float value) { slack[j] = 2 * moments[j] - iterate[j] - value; };
        pin(i, x_[i]);
        pin(0, lifting_.border() * x_[i]);
        for (std::size_t j = 1; i == 0 && j < order; ++j) pin(j, lifting_.border() * x_[j]);

        const auto step = [&](std::size_t j) { return moments[j] - iterate[j] - slack[j]; };
        if (record) std::transform(slack.begin(), slack.end(), dual_.slack[i], dual_.slack[i], std::plus{});
        for (std::size_t j = 0; first_record && j < order; ++j) distances[i] += step(j) * step(j);
        for (std::size_t j = 0; j < order; ++j) iterate[j] += over_relaxation * step(j);
      }
    });
  });
  if (first_record) {
    residual_ =
        std::sqrt(std::accumulate(distances.begin(), distances.end(), 0.0F) / static_cast<float>(order));
  }
}

const Dual& Relaxation::take_dual() {
  dual_.scale = spread_ * penalty_ / static_cast<double>(std::exchange(recorded_, 0));
  dual_.basis = eigenspace_.basis();
  dual_.x = x_;
  dual_.border = lifting_.border();
  dual_.lifted.assign(lifting_.edges().begin(), lifting_.edges().end());
  dual_.products.clear();
  cuts_.for_each([&](const Product& product, const ProductCuts::Cut& cut) {
    if (cut.total > 0) dual_.products.emplace_back(product, cut.total);
  });
  return dual_;
}

double Relaxation::objective() const {
  double sum = static_cast<double>(centre_) * problem_.tree_size();
  for (const EdgeId edge : lifting_.edges()) {
    sum += x(edge) * static_cast<double>(problem_.weights[edge] - centre_);
  }
  return sum;
}

std::function<Rows()> Relaxation::subtour_search() const {
  std::vector<double> point(problem_.edge_count());
  for (const EdgeId edge : lifting_.edges())
    point[edge] = x(edge) > negligible_x ? std::min(x(edge), 1.0F) : 0;
  return [&graph = problem_.graph, point = std::move(point)] {
    Rows rows;
    SubtourSeparator().separate_exactly(graph, point, subtour_tolerance, rows);
    return rows;
  };
}

float Relaxation::balanced_penalty(Cost bound) {
  const bool primal_lags = objective() < static_cast<double>(bound);
  slack_ratio_ = std::clamp(primal_lags ? slack_ratio_ / slack_ratio_step : slack_ratio_ * slack_ratio_step,
                            least_slack_ratio, usual_slack_ratio);
  float slack_trace = 0;
  for (std::size_t i = 1; i < lifting_.order(); ++i) slack_trace += moments_[i][i] - iterate_[i][i];
  const float excess = slack_trace / (slack_ratio_ * static_cast<float>(problem_.tree_size()));
  if (!std::isfinite(excess)) return penalty_;
  return std::clamp(penalty_ * std::sqrt(std::clamp(excess, 0.25F, 4.0F)), least_penalty, largest_penalty);
}

void Relaxation::rebuild(float factor) {
  tree_rows_.rebuild(lifting_.edges(), factor);
  cuts_.rebuild(loop_, lifting_, factor, forces_);
  symmetrise(loop_, forces_);
  for_bands(loop_, lifting_.edges().size(), [&](std::size_t first, std::size_t count) {
    for (const EdgeId edge : lifting_.edges().subspan(first, count)) {
      for (const EdgeId other : problem_.conflicts.neighbours(edge)) {
        if (lifting_.contains(other)) forces_[lifting_.slot(edge)][lifting_.slot(other)] = conflict_force;
      }
    }
  });
}

void Relaxation::revise(std::size_t most_lifted, Cost bound, bool before_proof, const Rows& subtours,
                        const Abandon& abandon) {
  const std::vector<EdgeId> edges = edges_to_lift(most_lifted);
  loop_(2, [&](std::size_t task) {
    if (task == 0) tree_rows_.separate(std::span(x_).subspan(1), subtour_tolerance, false);
    if (task == 1) cuts_.separate(loop_, lifting_, moments_, abandon);
  });
  tree_rows_.add(subtours);
  const float penalty = penalty_lowered_ ? penalty_ / proof_penalty_share
                                         : balanced_penalty(bound) * (before_proof ? proof_penalty_share : 1);
  penalty_lowered_ = before_proof;
  const float factor = std::exchange(penalty_, penalty) / penalty;
  const std::size_t old = lifting_.order();
  lifting_.add(edges);
  x_.resize(lifting_.order(), 0);
  eigenspace_.extend(lifting_.order());

  // Y and the slack keep their meaning under the new penalty. The forces are about to be rebuilt.
  std::swap(iterate_, forces_);
  iterate_.reset(loop_, lifting_.order(), lifting_.order());
  for_bands(loop_, old, [&](std::size_t first, std::size_t count) {
    for (std::size_t i = first; i < first + count; ++i) {
      for (std::size_t j = 0; j < old; ++j) {
        iterate_[i][j] = moments_[i][j] - (moments_[i][j] - forces_[i][j]) * factor;
      }
    }
  });
  rebuild(factor);
}

}  // namespace stabletree::sdp
