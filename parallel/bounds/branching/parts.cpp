#include "parallel/bounds/branching/parts.hpp"

#include <algorithm>

#include "core/presolve/parts.hpp"
#include "parallel/machine/options.hpp"

namespace stabletree {
namespace {

// Tiny parts are bundled, into about so many tasks for each core. A bundle that stays open is split again.
constexpr std::size_t tasks_per_core = 8;
// The largest part has to start again, which is worth it only if the others have this share of the edges.
constexpr double least_other_share = 0.03;

}  // namespace

struct Parts::Part {
  Part(const Run& whole, std::vector<EdgeId> given, StepId step, Budget& whole_budget)
      : edges(std::move(given)),
        budget(whole_budget, unlimited_work),
        board(whole.board(), part_problem(whole.problem(), edges), whole.lift(edges), budget),
        run(whole.of_part(board, options, step)) {
    options.seed = whole.options().seed;
    options.memory_limit =
        1 + (memory_allowance(whole.options()) >> 20U) * edges.size() / whole.problem().edge_count();
  }

  /// Of the whole problem.
  void add_tree(std::vector<EdgeId>& tree) const {
    const std::vector<EdgeId> own = board.tree().value();
    for (const EdgeId edge : own) tree.push_back(edges[edge]);
  }

  const std::vector<EdgeId> edges;
  Options options;
  Budget budget;
  Board board;
  const Run run;
  std::unique_ptr<Bound> solver;
};

std::unique_ptr<Parts> Parts::split(const Run& run, Start start, Budget& budget) {
  // A certificate compares near ties for the whole instance only.
  if (run.proof() && !run.board().scale().exact()) return nullptr;
  const std::size_t count = run.problem().edge_count();
  auto edges = independent_parts(run.problem(), count / (tasks_per_core * run.platform().cores()));
  budget.poll(1 + (count + run.problem().conflicts.conflict_count()) / 20);
  if (edges.size() < 2 ||
      static_cast<double>(count - edges.back().size()) < least_other_share * static_cast<double>(count))
    return nullptr;
  return std::make_unique<Parts>(run, std::move(edges), std::move(start), budget);
}

Parts::Parts(const Run& run, std::vector<std::vector<EdgeId>> edges, Start start, Budget& budget)
    : Bound(run), start_(std::move(start)), parts_(edges.size()) {
  const std::vector<StepId> steps = run_.proof().split(edges);
  std::vector<bool> in_tree(run_.problem().edge_count());
  for (const EdgeId edge : run_.tree().value_or(std::vector<EdgeId>())) in_tree[edge] = true;
  run_.loop()(parts_.size(), [&](std::size_t i) {
    Part& part = *(parts_[i] = std::make_unique<Part>(run_, std::move(edges[i]), steps[i], budget));
    std::vector<EdgeId> tree;
    for (const EdgeId edge : part.run.problem().edges()) {
      if (in_tree[part.edges[edge]]) tree.push_back(edge);
    }
    part.run.offer_tree(tree);
  });
  run_.board().count("parts", parts_.size());
}

Parts::~Parts() = default;

// The largest part waits for a round, since it will go on as the whole problem if the others are quickly
// solved.
void Parts::advance(Budget& /*budget*/, Work share) {
  run_.board().begin_phase("parts");
  std::vector<Part*> open;
  for (const auto& part : std::span(parts_).first(parts_.size() - (std::exchange(begun_, true) ? 0 : 1))) {
    if (!part->run.closed()) open.push_back(part.get());
  }
  run_.loop()(open.size(), [&](std::size_t i) {
    Part& part = *open[i];
    if (part.budget.poll()) return;
    if (!part.solver) part.solver = start_(part.run, part.budget);
    part.solver->advance(part.budget, 1 + share / open.size());
    if (part.run.closed()) part.solver.reset();
  });
  offer_tree();
  run_.raise_bound(proved());
}

void Parts::offer_tree() const {
  if (!std::ranges::all_of(parts_, [](const auto& part) { return part->board.tree().has_value(); })) return;
  std::vector<EdgeId> tree;
  for (const auto& part : parts_) part->add_tree(tree);
  run_.offer_tree(tree);
}

// The lightest tree has the best tree of each solved part, and in each other part that or a lighter one.
Cost Parts::proved() const {
  Cost sum = 0;
  bool solved = true;
  for (const auto& part : parts_) {
    if (part->run.closed() && !part->board.tree()) return infinite_cost;
    solved = solved && part->run.closed();
    sum += std::min(round_up(part->run.bound(), run_.problem().unit), part->board.tree_cost());
  }
  return solved ? infinite_cost : sum;
}

std::optional<Run> Parts::last_part() const {
  const Part* last = nullptr;
  std::vector<EdgeId> forced;
  for (const auto& part : parts_) {
    if (!part->run.closed() && last != nullptr) return std::nullopt;
    if (!part->run.closed()) {
      last = part.get();
    } else if (part->board.tree()) {
      part->add_tree(forced);
    }
  }
  if (last == nullptr || run_.closed()) return std::nullopt;
  std::vector<Fixing> fixings(run_.problem().edge_count(), Fixing::out);
  for (const EdgeId edge : forced) fixings[edge] = Fixing::in;
  for (const EdgeId edge : last->edges) fixings[edge] = Fixing::free;
  Reduction reduction = reduce(run_.problem(), fixings);
  const Cost apart = reduction.offset + (run_.reduction() != nullptr ? run_.reduction()->offset : 0);
  return run_.reduced(std::move(reduction), ProofPlace{last->run.proof_place().trunk, apart});
}

}  // namespace stabletree
