#include "core/sdp/semidefinite.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/sdp/relaxation.hpp"
#include "core/sdp/working_set.hpp"
#include "core/support/subnormals.hpp"
#include "core/tree/base_finder.hpp"
#include "core/tree/kruskal.hpp"

namespace stabletree {
namespace {

// At this order the matrices take about 250 MB, and no stage that cannot be abandoned is long.
constexpr std::size_t most_lifted = 2500;
constexpr std::size_t most_edges = 20000;
// Lifted edges for each edge of the tree: at first, and at least, for the bound to be worth having.
constexpr std::size_t first_lifted_share = 4;
constexpr std::size_t least_lifted_share = 3;

// A round revises the relaxation at these intervals at first, lets the dual recover from the last revision,
// and then proves a bound. Until the first round's last revision, Y means too little to choose cuts by.
constexpr std::size_t revision_period = 8;
constexpr std::size_t last_revision = 2 * revision_period;
// Averaging the last few duals cancels their oscillation.
constexpr std::size_t averaged_duals = 4;

// Relative to the spread of the weights times the size of the tree.
constexpr double tolerance_share = 5e-4;
constexpr float negligible_residual = 1e-3F;
// The objective can hover a little above the bound for good. Such a run ends when its last third, and at
// least this many rounds, gained nothing.
constexpr std::size_t patience = 6;
constexpr std::size_t most_rounds = 250;

std::size_t first_lifted(const Problem& problem) {
  return std::min({problem.edge_count(), first_lifted_share * problem.tree_size(), most_lifted});
}

// Both fitted to one core with AVX2.
Work iteration_work(Work order, Work width, Work cuts) {
  return 5 + (order * order * (3 * width + 100) + 8 * order * width * width) / 50000 +
         width * width * (width + 50) / 1800 + cuts / 20;
}

Work revision_work(Work order, Work edges) { return 10 + order * order / 40 + edges; }
Work proof_work(Work order, Work edges) { return 20 + order * order * (order + 700) / 15000 + edges; }

}  // namespace

bool fits_semidefinite(std::size_t edge_count, std::size_t tree_size) {
  return edge_count <= most_lifted ||
         (edge_count <= most_edges && least_lifted_share * tree_size <= most_lifted);
}

Work semidefinite_iteration_work(const Problem& problem) {
  const std::size_t order = std::min({problem.edge_count(), 3 * first_lifted(problem) / 2, most_lifted});
  return iteration_work(order, order / 5, 10 * order) +
         revision_work(order, problem.edge_count()) / revision_period;
}

// The bands of a triangular product differ in length, and the eigenproblem has few tasks.
double semidefinite_parallelism(const Problem& problem) {
  return std::max(static_cast<double>(first_lifted(problem)) / sdp::band_height, 1.2);
}

class Semidefinite::State {
 public:
  State(const Problem& problem, std::span<const Cost> hint, Loop loop)
      : problem_(problem),
        plain_loop_(std::move(loop)),
        heaviest_(heaviest_tree_cost(problem.graph, problem.weights)),
        primal_(problem.edge_count(), 0),
        promise_(primal_) {
    split_.multipliers.assign(problem.edge_count(), 0);
    Kruskal kruskal;
    bound_ = kruskal.solve(problem.graph, problem.weights);
    for (const EdgeId edge : kruskal.tree()) primal_[edge] = 1;
    converged_ = !is_finite(bound_) || !fits_semidefinite(problem.edge_count(), problem.tree_size()) ||
                 problem.conflicts.is_stable(kruskal.tree());
    if (converged_) return;
    first_edges_ =
        sdp::first_working_set(problem.graph, hint.empty() ? problem.weights : hint, first_lifted(problem));
  }

  void start_from(sdp::WarmStart start) {
    if (converged_) return;
    // The lifted edges must span the graph.
    std::vector<Cost> costs = problem_.weights;
    for (const EdgeId edge : start.edges) costs[edge] = -1;
    first_edges_ = start.edges;
    for (const EdgeId edge : sdp::first_working_set(problem_.graph, costs, 0)) {
      if (costs[edge] >= 0) first_edges_.push_back(edge);
    }
    iterations_ = start.scalars.iterations;
    start_ = std::move(start);
  }

  void advance(Budget& budget, Cost cutoff, const std::function<void(Cost)>& on_bound) {
    while (!converged_ && round_up(bound_, problem_.unit) < cutoff && !budget.poll())
      iterate(budget, on_bound);
  }

  void iterate(Budget& budget, const std::function<void(Cost)>& on_bound) {
    budget_ = &budget;
    if (!relaxation_ && start_) relaxation_.emplace(problem_, first_edges_, std::move(*start_), loop_);
    if (!relaxation_) relaxation_.emplace(problem_, first_edges_, loop_);
    const bool record = iterations_ % round_length >= round_length - averaged_duals;
    const auto outcome = relaxation_->iterate(record, abandon_);
    converged_ = broken_ = outcome == sdp::Eigenspace::Outcome::broken;
    if (outcome == sdp::Eigenspace::Outcome::done) {
      budget.poll(iteration_work(lifting().order(), relaxation_->width(), relaxation_->cut_count()));
      const std::size_t place = ++iterations_ % round_length;
      if (place == 0) review(on_bound);
      if (!converged_ && place % revision_period == 0 && place <= last_revision &&
          iterations_ >= last_revision)
        revise(place == last_revision);
    }
    budget_ = nullptr;
  }

 private:
  friend Semidefinite;

  struct Progress {
    double bound;
    double objective;
  };

  const sdp::Lifting& lifting() const { return relaxation_->lifting(); }

  void revise(bool before_proof) {
    if (abandon_()) return;
    relaxation_->revise(most_lifted, bound_, before_proof, abandon_);
    budget_->poll(revision_work(lifting().order(), problem_.edge_count()));
  }

  void review(const std::function<void(Cost)>& on_bound) {
    sdp::for_bands(loop_, lifting().edges().size(), [&](std::size_t first, std::size_t count) {
      for (const EdgeId edge : lifting().edges().subspan(first, count)) {
        primal_[edge] = std::min(1.0F, std::max(0.0F, relaxation_->x(edge)));
        promise_[edge] = relaxation_->promise(edge);
      }
    });
    prove(on_bound);
    if (abandon_()) return;
    budget_->poll(proof_work(lifting().order(), problem_.edge_count()));
    history_.push_back({static_cast<double>(bound_), relaxation_->objective()});
    converged_ = bound_ > heaviest_ || stationary() || stalled();
  }

  void prove(const std::function<void(Cost)>& on_bound) {
    auto proof = sdp::round_dual(loop_, lifting(), relaxation_->take_dual(), abandon_);
    if (!proof) return;
    const auto plain = sdp::evaluate(problem_, *proof, loop_, abandon_);
    if (!plain) return;
    auto best = sdp::best_stretch(problem_, *plain, bound_);
    if (!best) return;
    bound_ = best->bound;
    split_ = std::move(best->split);
    proof_ = std::move(*proof);
    proof_.stretch = best->factor;
    if (on_bound) on_bound(bound_);
  }

  double tolerance() const { return tolerance_share * relaxation_->spread() * problem_.tree_size(); }

  /// The primal is feasible, and has stayed at the bound through the last quarter of the run.
  bool stationary() const {
    const auto at_bound = [&](const Progress& past) {
      return std::abs(past.objective - history_.back().bound) <= tolerance();
    };
    const auto recent = std::span(history_).last(1 + history_.size() / 4);
    return recent.size() > 1 && relaxation_->residual() < negligible_residual &&
           std::ranges::all_of(recent, at_bound);
  }

  bool stalled() const {
    const std::size_t rounds = history_.size();
    if (rounds < 2 * patience) return false;
    const Progress& then = history_[rounds - 1 - std::max(patience, rounds / 3)];
    return rounds >= most_rounds || history_.back().bound - then.bound <= tolerance();
  }

  const Problem& problem_;
  const Loop plain_loop_;
  Cost heaviest_;
  std::vector<EdgeId> first_edges_;
  std::optional<sdp::Relaxation> relaxation_;
  std::vector<Progress> history_;
  std::size_t iterations_ = 0;
  bool converged_ = false;
  bool broken_ = false;
  std::optional<sdp::WarmStart> start_;

  Cost bound_ = 0;
  sdp::Split split_;
  sdp::SumOfSquares proof_;
  std::vector<float> primal_;
  std::vector<float> promise_;

  Budget* budget_ = nullptr;  // during `iterate`
  // A share of work lets the step finish, so that small shares make progress and change no result.
  sdp::Abandon abandon_ = [this] { return budget_->poll() && budget_->cut_short(); };
  Loop loop_ = [this](std::size_t count, const std::function<void(std::size_t)>& body) {
    plain_loop_(count, [&](std::size_t i) {
      if (budget_ != nullptr) budget_->poll();
      [[maybe_unused]] const FlushSubnormals flush;
      body(i);
    });
  };
};

Semidefinite::Semidefinite(const Problem& problem, std::span<const Cost> hint, Loop loop)
    : state_(std::make_unique<State>(problem, hint, std::move(loop))) {}
Semidefinite::Semidefinite(sdp::WarmStart start, const Problem& problem, Loop loop)
    : Semidefinite(problem, std::span<const Cost>(), std::move(loop)) {
  state_->start_from(std::move(start));
}
Semidefinite::~Semidefinite() = default;

void Semidefinite::advance(Budget& budget, Cost cutoff, const std::function<void(Cost)>& on_bound) {
  state_->advance(budget, cutoff, on_bound);
}

void Semidefinite::iterate(Budget& budget) {
  if (!converged()) state_->iterate(budget, nullptr);
}

bool Semidefinite::converged() const { return state_->converged_; }
Cost Semidefinite::bound() const { return state_->bound_; }
const sdp::Split& Semidefinite::split() const { return state_->split_; }
const sdp::SumOfSquares& Semidefinite::proof() const { return state_->proof_; }
std::span<const float> Semidefinite::primal() const { return state_->primal_; }
std::span<const float> Semidefinite::promise() const { return state_->promise_; }

std::optional<sdp::WarmStart> Semidefinite::state() const {
  if (!state_->relaxation_) return state_->start_;
  if (state_->broken_ || state_->relaxation_->width() == 0) return std::nullopt;
  sdp::WarmStart start = state_->relaxation_->state();
  start.scalars.iterations = static_cast<std::uint32_t>(iterations());
  return start;
}

double Semidefinite::forecast() const {
  return state_->history_.empty() ? 0 : state_->history_.back().objective;
}
std::size_t Semidefinite::iterations() const { return state_->iterations_; }

}  // namespace stabletree
