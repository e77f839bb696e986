#include "parallel/strategy/portfolio.hpp"

#include <algorithm>

#include "parallel/bounds/ascent/joint_ascent.hpp"

namespace stabletree {
namespace {

// The work of a round, for each core. A longer one would delay checkpoints and restarts.
constexpr Work shortest_slice = 10'000;
constexpr Work longest_slice = 500'000;
constexpr Work longest_semidefinite_slice = 2'000'000;  // a round ends by waiting for its last nodes
// The heuristics' share. Good trees come early, and in `auto` one helps only by fixing edges. Where cuts pay,
// conflicts are local, and regions go on finding trees.
struct Shares {
  double finding;
  double improving;
};
constexpr Shares scattered_shares{.finding = 0.25, .improving = 0.12};
constexpr Shares local_shares{.finding = 0.8, .improving = 0.3};
constexpr double bounding_share = 0.1;
// Once there is a tree, the share fades with the work since the last better one.
constexpr Work patient_work = 1'000'000;
constexpr double least_fading = 0.3;
// A restart throws the main bound's state away, so the problem must shrink by this much.
constexpr double search_restart_share = 0.4;
constexpr double bundle_restart_share = 0.3;
// A problem with cuts keeps them when it restarts, so there a smaller reduction pays.
constexpr double cutting_restart_share = 0.25;
// Most easy instances close in this much work. The main bound's gain by then is what the cuts must match.
constexpr Work head_start = 150'000;
// Comparing near ties exactly gets so many times the work before it, and this much more. There can be too
// many.
constexpr Work tie_work_factor = 4;
constexpr Work least_tie_work = 5'000'000;

}  // namespace

Portfolio::Portfolio(const Run& run, bool reducing, std::optional<Links> links, Budget& budget)
    : Bound(run), links_(links), root_(run, reducing, budget), semidefinite_(links.has_value()) {}

bool Portfolio::converged() const {
  if (run_.closed() || given_up_) return true;
  return !links_ && (run_.tied() || (main_ && main_->converged() && semidefinite_.over(root_)));
}

void Portfolio::advance(Budget& budget, Work share) {
  for (const Work start = budget.spent(); !converged() && !budget.poll() && budget.spent() - start < share;) {
    if (run_.tied() && !tie_deadline_ && !run_.board().is_part())
      tie_deadline_ = tie_work_factor * budget.spent() + least_tie_work;
    run_round(budget);
    given_up_ = tie_deadline_ && budget.spent() > *tie_deadline_;
  }
}

Work Portfolio::slice(const Budget& budget) const {
  const Work cores = run_.platform().cores();
  return std::clamp(budget.spent() / 2, shortest_slice * cores,
                    (semidefinite_search_ ? longest_semidefinite_slice : longest_slice) * cores);
}

void Portfolio::run_round(Budget& budget) {
  if (parts_ || (!main_ && split(budget))) return parts_round(budget);
  if (ZeroHalfBound* cuts = cuts_are_due() ? root_.cuts() : nullptr; cuts != nullptr && !cuts->converged())
    return cutting_round(*cuts, budget);
  const bool fresh = !main_;
  if (fresh) start_main(budget);
  if (root_.run().route().search) {
    share_round(fresh, budget);
  } else {
    // No search waits to be saved, and a dive is long.
    root_.dive_beside([&, slice = budget.spent() / 2](Budget& part) { main_->advance(part, slice); }, budget);
  }
  const double restart_share = links_ ? search_restart_share : bundle_restart_share;
  if (semidefinite_.shrink(root_, restart_share, budget) || root_.shrink(restart_share, budget)) restart();
}

void Portfolio::restart() {
  main_.reset();
  parts_.reset();
  split_tried_ = semidefinite_search_ = false;
}

bool Portfolio::split(Budget& budget) {
  if (!links_ || !root_.reducing() || std::exchange(split_tried_, true)) return false;
  if (links_->checkpointer != nullptr && links_->checkpointer->holds_search()) return false;
  const auto solve_part = [](const Run& part, Budget& own) {
    return std::make_unique<Portfolio>(part, true, Links(), own);
  };
  parts_ = Parts::split(root_.run(), solve_part, budget);
  if (parts_ && links_->checkpointer != nullptr) links_->checkpointer->drop_search();
  return parts_ != nullptr;
}

void Portfolio::parts_round(Budget& budget) {
  parts_->advance(budget, slice(budget));
  if (const auto last = parts_->last_part(); last && !budget.poll()) {
    restart();
    if (root_.run().proof())
      root_.forget_cuts();  // the part has a proof of its own, which lacks their derivations
    root_.move_to(*last, budget);
  }
}

bool Portfolio::cuts_are_due() const {
  // A resumed search must not start twice.
  return main_work_ >= head_start || !root_.run().route().search || run_.board().is_part() ||
         (links_ && links_->checkpointer != nullptr && links_->checkpointer->resumed_a_search());
}

void Portfolio::cutting_round(ZeroHalfBound& cuts, Budget& budget) {
  const Work work = slice(budget);
  cuts.advance(budget, work);
  if (!root_.cuts_pay()) return improve_tree(work, budget);  // they are judged against the gap
  if (main_) restart();
  root_.primal().agree_with(cuts.linear().x());
  root_.primal().follow(cuts.linear().reduced_costs(), budget);
  improve_tree(work, budget);
  if (root_.shrink(cutting_restart_share, budget)) restart();
}

// The semidefinite bound cannot fill many cores, so the main bound runs beside it.
void Portfolio::share_round(bool fresh, Budget& budget) {
  const Work slice = this->slice(budget);
  if (const auto multipliers = semidefinite_.take_multipliers(root_)) main_->consider(*multipliers, budget);
  if (auto root = semidefinite_.take_search(root_)) start_search(std::move(root), budget);
  const Work semidefinite_work =
      fresh || semidefinite_search_
          ? 0
          : semidefinite_.allot(root_, main_->converged() ? -infinite_cost : main_->proved(), slice, budget);
  Budget part(budget, unlimited_work);
  const auto advance_main = [&] { main_->advance(part, slice - semidefinite_work); };
  const auto advance_semidefinite = [&] { semidefinite_.advance(root_, semidefinite_work, budget); };
  const std::string_view phase = links_ ? "search + sdp" : "ascent + sdp";
  if (semidefinite_work == 0) {
    advance_main();
  } else if (2 * semidefinite_work < slice) {
    run_.board().run_together(phase, advance_main, advance_semidefinite);
  } else {
    run_.board().run_together(phase, advance_semidefinite, advance_main);
  }
  main_work_ += slice;
  improve_tree(slice, budget);
}

double Portfolio::heuristic_share() const {
  if (!links_) return bounding_share;
  const Shares& shares = root_.cuts_pay() ? local_shares : scattered_shares;
  return run_.tree() ? shares.improving : shares.finding;
}

void Portfolio::improve_tree(Work slice, Budget& budget) {
  if (run_.cutoff() < std::exchange(last_cutoff_, run_.cutoff())) improved_at_ = budget.spent();
  const double recency =
      static_cast<double>(improved_at_ + patient_work) / static_cast<double>(budget.spent() + 1);
  const double fading = run_.tree() ? std::clamp(recency, least_fading, 1.0) : 1;
  root_.primal().improve(static_cast<Work>(heuristic_share() * fading * static_cast<double>(slice)), true,
                         budget);
}

void Portfolio::start_search(std::optional<Node> root, Budget& budget) {
  main_.reset();
  const auto search = std::make_shared<BranchAndBound>(
      root_.run(), SearchStart{root_.strongest().warm_start(true), root_.cuts_pay(), std::move(root)},
      *links_, budget);
  semidefinite_search_ = search->semidefinite();
  main_ = search;
}

void Portfolio::start_main(Budget& budget) {
  if (!root_.run().route().search) {
    if (!links_ && !run_.options().multipliers.empty())
      run_.board().note(
          "The given multipliers have no effect at this size, where auto has no oracle search.");
    main_ = root_.linear();
  } else if (links_) {
    start_search(std::nullopt, budget);
  } else {
    main_ = std::make_shared<JointAscent>(root_.linear());
    if (const auto given = root_.run().given_multipliers()) main_->consider(*given, budget);
  }
}

void Portfolio::finish(Budget& budget) {
  if (main_) return main_->finish(budget);
  if (links_ && links_->checkpointer != nullptr) links_->checkpointer->drop_search();
}

}  // namespace stabletree
