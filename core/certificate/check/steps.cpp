#include "core/certificate/check/steps.hpp"

#include <numeric>
#include <tuple>
#include <utility>

#include "core/certificate/check/refutation.hpp"

namespace stabletree::check {
namespace {

enum class Evidence : std::uint8_t { none, listed_rows, squares, named_rows };

}  // namespace

Steps::Steps(const Instance& instance, const Grid& grid, Input& input)
    : instance_(instance),
      grid_(grid),
      input_(input),
      conflicts_(instance),
      closure_(instance, conflicts_),
      cuts_(instance, ledger_),
      rows_(instance.edges.size()) {
  Step root;
  root.state.assign(instance.edges.size(), Side::free);
  for (const auto [a, b] : instance.conflicts) {
    if (a == b) root.state[a] = Side::out;
  }
  root.objective = std::make_shared<const Prices>(Bases::trees, grid.costs(), 0, root.state);
  open(0, std::move(root), {}, grid.unit(), 0);
}

// Null if the step is closed, used up or unknown.
Steps::Step* Steps::visit(std::uint64_t name) {
  const auto found = open_.find(name);
  if (found == open_.end()) return nullptr;
  conflicts_.switch_to(found->second.conflicts);
  return &found->second;
}

void Steps::keep(std::uint64_t name, Step step) {
  require(open_.emplace(name, std::move(step)).second, "two steps have one number");
}

// Enters a step that has an objective of its own.
void Steps::open(std::uint64_t name, Step step, Ledger::Entry entry, Number grid, Wide added) {
  const Prices& objective = *step.objective;
  entry.bound = closure_.close(step.state, objective);
  step.entry = ledger_.add(entry);
  if (entry.bound == infinite) return;
  std::vector<Number> negated = objective.costs;
  for (Number& cost : negated) cost = -cost;
  const Wide dearest = -closure_.cheapest(step.state, {objective.bases, std::move(negated), 0, step.state});
  ledger_.convert(step.entry, {grid, dearest, added});
  keep(name, std::move(step));
}

void Steps::read_step(bool trunk) {
  const std::uint64_t name = input_.word();
  const std::uint64_t parent_name = input_.word();
  Ledger::Entry entry{.bound = infinite, .side = static_cast<Side>(input_.below(3))};
  if (entry.side != Side::free) entry.edge = read_edge();
  const auto evidence = static_cast<Evidence>(input_.below(4));
  const Wide threshold = evidence == Evidence::none ? no_threshold : input_.integer();
  if (evidence == Evidence::listed_rows) rows_.read_listed(input_);
  if (evidence == Evidence::named_rows) rows_.read_named(input_);
  if (evidence == Evidence::squares) squares_.read(input_, instance_.edges.size());

  Step* const parent = visit(parent_name);
  if (parent == nullptr) return;
  entry.parent = parent->entry;
  Step step{0, parent->state, parent->objective, parent->conflicts, trunk};
  if (!parent->trunk && (entry.side == Side::free || std::exchange(parent->branched, true)))
    open_.erase(parent_name);

  if (entry.side == Side::free || closure_.decide(step.state, entry.edge, entry.side)) {
    std::optional<Prices> relaxed;
    if (evidence == Evidence::listed_rows || evidence == Evidence::named_rows)
      relaxed = rows_.relax(*step.objective, step.state, conflicts_, cuts_, entry.parent);
    if (evidence == Evidence::squares)
      relaxed = squares_.relax(*step.objective, step.state, conflicts_, instance_);
    entry.bound = closure_.close(step.state, relaxed ? *relaxed : *step.objective, threshold);
    entry.threshold = threshold;
  }
  step.entry = ledger_.add(entry);
  if (entry.bound <= threshold) keep(name, std::move(step));
}

bool Steps::survives(State& state, const Step& step, Index edge, Side side) {
  if (state[edge] != Side::free) return state[edge] == side;
  return closure_.decide(state, edge, side) && closure_.close(state, *step.objective) < infinite;
}

void Steps::read_conflict() {
  const std::uint64_t name = input_.word();
  const Index a = read_edge();
  const Index b = read_edge();
  require(a != b, "an implied conflict names one edge twice");
  Step* const step = visit(name);
  if (step == nullptr) return;

  if (!assumption_ || assumption_->entry != step->entry || assumption_->edge != a) {
    assumption_ = {step->entry, a, step->state, false};
    assumption_->possible = survives(assumption_->state, *step, a, Side::in);
  }
  if (assumption_->possible) {
    State both = assumption_->state;
    require(!survives(both, *step, b, Side::in), "an implied conflict does not follow");
    assumption_->possible = survives(assumption_->state, *step, b, Side::out);
  }
  step->conflicts = conflicts_.imply(a, b);

  if (step->state[a] != Side::in && step->state[b] != Side::in) return;
  const bool possible = closure_.decide(step->state, step->state[a] == Side::in ? b : a, Side::out);
  const Wide bound = possible ? closure_.close(step->state, *step->objective) : infinite;
  ledger_.raise(step->entry, bound);
  if (bound == infinite) open_.erase(name);
}

// w·y = (w − λ)·y + λ·y. The first part is bounded here, and the second by the steps below.
void Steps::read_decomposition() {
  const std::uint64_t name = input_.word();
  const std::uint64_t parent_name = input_.word();
  std::vector<Number> multipliers(instance_.edges.size());
  for (Index count = input_.count(); count > 0; --count) {
    const Index edge = read_edge();
    multipliers[edge] = input_.integer();
  }
  const Step* const parent = visit(parent_name);
  if (parent == nullptr) return;
  require(parent->objective->bases == Bases::trees, "a decomposition stands below another");

  std::vector<Number> rest = parent->objective->costs;
  Number grid = 0;
  for (Index edge = 0; edge < rest.size(); ++edge) {
    rest[edge] = narrow(Wide{rest[edge]} - multipliers[edge]);
    grid = std::gcd(grid, multipliers[edge]);
  }
  const Wide tree_half = closure_.cheapest(parent->state, {Bases::trees, std::move(rest), 0, parent->state});
  auto objective = std::make_shared<const Prices>(Bases::sets, std::move(multipliers), 0, parent->state);
  open(name, {0, parent->state, std::move(objective), parent->conflicts}, {.parent = parent->entry},
       std::max<Number>(grid, 1), tree_half);
}

void Steps::read_cut() {
  const std::uint64_t name = input_.word();
  cuts_.read(input_);
  if (const Step* const step = visit(name))
    cuts_.verify(step->entry, step->state, *step->objective, conflicts_);
}

// The costs are not negative, so a tree costs at least what its edges in each of some disjoint parts do, plus
// what the other edges fixed in do. That holds whether or not the parts are independent.
void Steps::read_parts() {
  const Step* const parent = visit(input_.word());
  require(parent == nullptr || parent->objective->bases == Bases::trees, "parts stand below a decomposition");
  const std::size_t sum = parent != nullptr ? ledger_.add({.parent = parent->entry}) : 0;
  std::vector<bool> listed(instance_.edges.size());
  for (Index parts = input_.count(); parts > 0; --parts) {
    const std::uint64_t name = input_.word();
    std::vector<Number> costs(listed.size());
    std::vector<bool> outside(listed.size(), true);
    for (Index count = input_.count(); count > 0; --count) {
      const Index edge = read_edge();
      require(!listed[edge], "two parts share an edge");
      listed[edge] = true;
      outside[edge] = false;
      if (parent != nullptr) costs[edge] = parent->objective->costs[edge];
    }
    if (parent == nullptr) continue;
    auto objective = std::make_shared<Prices>(Bases::trees, std::move(costs), 0, parent->state);
    objective->outside = std::move(outside);
    open(name, {0, parent->state, std::move(objective), parent->conflicts}, {.parent = sum, .part = true},
         grid_.unit(), 0);
  }
  if (parent == nullptr) return;
  Wide fixed = 0;
  for (Index edge = 0; edge < listed.size(); ++edge)
    fixed += !listed[edge] && parent->state[edge] == Side::in ? parent->objective->costs[edge] : 0;
  ledger_.raise(sum, fixed);
}

// No tree of the state is lighter than its minimum spanning tree under the exact weights.
void Steps::read_exact_tree() {
  const std::uint64_t name = input_.word();
  const Step* const step = visit(name);
  if (step == nullptr) return;
  require(step->objective->bases == Bases::trees && step->objective->outside.empty(),
          "an exact tree stands below another objective");
  std::vector<std::tuple<Side, BigInt, Index>> order;  // once rotated, those fixed in come first
  for (Index edge = 0; edge < step->state.size(); ++edge) {
    if (step->state[edge] != Side::out) order.emplace_back(step->state[edge], grid_.weights()[edge], edge);
  }
  std::ranges::sort(order);
  std::rotate(
      order.begin(),
      std::ranges::find_if(order, [](const auto& entry) { return std::get<Side>(entry) == Side::in; }),
      order.end());
  Components components(instance_.vertices);
  BigInt weight = 0;
  for (const auto& [side, edge_weight, edge] : order) {
    if (components.unite(instance_.edges[edge].u, instance_.edges[edge].v)) weight += edge_weight;
  }
  lightest_closed_ = std::min(weight, lightest_closed_.value_or(weight));
  ledger_.raise(step->entry, infinite);
  open_.erase(name);
}

// The step stays open, since other jobs may have written below it.
void Steps::read_refutation() {
  const Step* const step = visit(input_.word());
  require(step == nullptr || step->objective->bases == Bases::trees,
          "a refutation stands below a decomposition");
  check::read_refutation(input_, instance_, step != nullptr ? &step->state : nullptr, conflicts_);
  if (step != nullptr) ledger_.raise(step->entry, infinite);
}

// Each of these edges is the lightest across some cut. So it can enter any tree that lacks it, for another
// edge across that cut, and it brings no conflict. A bound on the weight of the trees that hold them all thus
// bounds every tree.
void Steps::read_free_edges() {
  const std::uint64_t name = input_.word();
  std::vector<bool> listed(instance_.edges.size());
  for (Index count = input_.count(); count > 0; --count) listed[read_edge()] = true;
  const Step* const root = visit(0);
  if (root == nullptr) return;
  require(root->entry == 0, "two steps have one number");
  std::vector<bool> forbidden(listed.size());
  for (const auto [a, b] : instance_.conflicts) {
    require(!listed[a] && !listed[b], "an edge that is taken as free has a conflict");
    forbidden[a] = forbidden[a] || a == b;
  }
  std::vector<std::tuple<BigInt, bool, Index>> order;
  for (Index edge = 0; edge < listed.size(); ++edge) {
    if (!forbidden[edge]) order.emplace_back(grid_.weights()[edge], !listed[edge], edge);
  }
  std::ranges::sort(order);
  Step step{0, root->state, root->objective, root->conflicts};
  Components components(instance_.vertices);
  bool possible = true;
  for (const auto& [weight, unlisted, edge] : order) {
    require(components.unite(instance_.edges[edge].u, instance_.edges[edge].v) || unlisted,
            "an edge that is taken as free is not in the minimum spanning tree");
    possible = possible && (unlisted || closure_.decide(step.state, edge, Side::in));
  }
  const Wide bound = possible ? closure_.close(step.state, *step.objective) : infinite;
  step.entry = ledger_.add({.bound = bound});
  if (bound < infinite) keep(name, std::move(step));
}

}  // namespace stabletree::check
