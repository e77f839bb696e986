#include "core/certificate/check/steps.hpp"

#include <numeric>
#include <tuple>
#include <utility>

#include "core/certificate/check/parts.hpp"
#include "core/certificate/check/refutation.hpp"

namespace stabletree::check {
namespace {

enum class Evidence : std::uint8_t { none, listed_rows, squares, named_rows };

}  // namespace

Steps::Steps(const Instance& instance, const Premises& premises, const Grid& grid, Input& input,
             Transcript* transcript)
    : instance_(instance),
      premises_(premises),
      grid_(grid),
      input_(input),
      transcript_(transcript),
      whole_(std::make_shared<Scope>(std::shared_ptr<const Instance>(std::shared_ptr<void>(), &instance),
                                     EdgeNames{instance.edges.size()}, ledger_)),
      rows_(instance.edges.size()) {
  Step root{whole_, 0, State(instance.edges.size(), Side::free), nullptr};
  for (const auto [a, b] : instance.conflicts) {
    if (a == b) root.state[a] = Side::out;
  }
  for (const Index edge : premises.forbidden) root.state[edge] = Side::out;
  for (const Index edge : premises.required) {
    if (whole_->closure.decide(root.state, edge, Side::in)) continue;
    ledger_.add({.bound = infinite});
    return;
  }
  root.objective = std::make_shared<const Prices>(Bases::trees, grid.costs(), 0, root.state);
  open(0, std::move(root), {}, grid.unit(), 0);
}

Wide Steps::bound() {
  if (transcript_ != nullptr) {
    transcript_->ledger = ledger_;
    transcript_->steps.resize(ledger_.size());
  }
  return ledger_.fold();
}

// Null if the step is closed, used up or unknown.
Steps::Step* Steps::visit(std::uint64_t name) {
  const auto found = open_.find(name);
  if (found == open_.end()) return nullptr;
  found->second.scope->conflicts.switch_to(found->second.conflicts);
  return &found->second;
}

void Steps::keep(std::uint64_t name, Step step) {
  require(open_.emplace(name, std::move(step)).second, "two steps have one number");
}

// Enters a step that has an objective of its own.
void Steps::open(std::uint64_t name, Step step, Ledger::Entry entry, Number grid, Wide added) {
  const Prices& objective = *step.objective;
  Closure& closure = step.scope->closure;
  entry.bound = closure.close(step.state, objective);
  step.entry = ledger_.add(entry);
  if (entry.bound == infinite) return;
  std::vector<Number> negated = objective.costs;
  for (Number& cost : negated) cost = -cost;
  const Wide dearest = -closure.cheapest(step.state, {objective.bases, std::move(negated), 0, step.state});
  ledger_.convert(step.entry, {grid, dearest, added});
  keep(name, std::move(step));
}

void Steps::close(const Step& step, Transcript::Kind reason) {
  const std::size_t entry = ledger_.add({.bound = infinite, .parent = step.entry});
  if (transcript_ != nullptr) transcript_->at(entry).kind = reason;
}

void Steps::read_step(bool trunk) {
  const std::uint64_t name = input_.word();
  const std::uint64_t parent_name = input_.word();
  Step* const parent = visit(parent_name);
  Scope& scope = scope_of(parent);
  Ledger::Entry entry{.bound = infinite, .side = static_cast<Side>(input_.below(3))};
  if (entry.side != Side::free) entry.edge = scope.names.read(input_);
  const auto evidence = static_cast<Evidence>(input_.below(4));
  const Wide threshold = evidence == Evidence::none ? no_threshold : input_.integer();
  if (evidence == Evidence::listed_rows) rows_.read_listed(input_);
  if (evidence == Evidence::named_rows) rows_.read_named(input_);
  if (evidence == Evidence::squares) squares_.read(input_, scope.names);

  if (parent == nullptr) return;
  entry.parent = parent->entry;
  Step step{parent->scope, 0, parent->state, parent->objective, parent->conflicts, trunk};
  if (!parent->trunk && (entry.side == Side::free || std::exchange(parent->branched, true)))
    open_.erase(parent_name);

  std::optional<Prices> relaxed;
  if (entry.side == Side::free || scope.closure.decide(step.state, entry.edge, entry.side)) {
    if (evidence == Evidence::listed_rows || evidence == Evidence::named_rows)
      relaxed = rows_.relax(*step.objective, step.state,
                            {scope.names, scope.number, scope.conflicts, scope.cuts}, entry.parent);
    if (evidence == Evidence::squares)
      relaxed = squares_.relax(*step.objective, step.state, scope.conflicts, *scope.instance);
    entry.bound = scope.closure.close(step.state, relaxed ? *relaxed : *step.objective, threshold);
    entry.threshold = threshold;
  }
  step.entry = ledger_.add(entry);
  if (transcript_ != nullptr) {
    Transcript::Step& copy = transcript_->at(step.entry);
    if (entry.side != Side::free) copy.edge = scope.names.global(entry.edge);
    if (relaxed && evidence == Evidence::squares) copy.kind = Transcript::Kind::squares;
    if (relaxed && evidence != Evidence::squares) rows_.transcribe(scope.number, *transcript_, copy);
  }
  if (entry.bound <= threshold) keep(name, std::move(step));
}

bool Steps::survives(State& state, const Step& step, Index edge, Side side) {
  if (state[edge] != Side::free) return state[edge] == side;
  Closure& closure = step.scope->closure;
  return closure.decide(state, edge, side) && closure.close(state, *step.objective) < infinite;
}

void Steps::read_conflict() {
  const std::uint64_t name = input_.word();
  Step* const step = visit(name);
  Scope& scope = scope_of(step);
  const Index a = scope.names.read(input_);
  const Index b = scope.names.read(input_);
  require(a != b, "an implied conflict names one edge twice");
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
  step->conflicts = scope.conflicts.imply(a, b);
  if (transcript_ != nullptr)
    transcript_->at(step->entry).conflicts.emplace_back(scope.names.global(a), scope.names.global(b));

  if (step->state[a] != Side::in && step->state[b] != Side::in) return;
  const bool possible = scope.closure.decide(step->state, step->state[a] == Side::in ? b : a, Side::out);
  const Wide bound = possible ? scope.closure.close(step->state, *step->objective) : infinite;
  ledger_.raise(step->entry, bound);
  if (bound == infinite) open_.erase(name);
}

// w·y = (w − λ)·y + λ·y. The first part is bounded here, and the second by the steps below.
void Steps::read_decomposition() {
  const std::uint64_t name = input_.word();
  const Step* const parent = visit(input_.word());
  Scope& scope = scope_of(parent);
  std::vector<Number> multipliers(scope.instance->edges.size());
  for (Index count = input_.count(); count > 0; --count) {
    const Index edge = scope.names.read(input_);
    multipliers[edge] = input_.integer();
  }
  if (parent == nullptr) return;
  require(parent->objective->bases == Bases::trees, "a decomposition stands below another");

  std::vector<Number> rest = parent->objective->costs;
  Number grid = 0;
  for (Index edge = 0; edge < rest.size(); ++edge) {
    rest[edge] = narrow(Wide{rest[edge]} - multipliers[edge]);
    grid = std::gcd(grid, multipliers[edge]);
  }
  const Wide tree_half =
      scope.closure.cheapest(parent->state, {Bases::trees, std::move(rest), 0, parent->state});
  if (transcript_ != nullptr) {
    Transcript::Step& copy = transcript_->at(ledger_.size()) = {Transcript::Kind::decomposition};
    for (Index edge = 0; edge < multipliers.size(); ++edge)
      copy.edges.emplace_back(scope.names.global(edge), multipliers[edge]);
  }
  auto objective = std::make_shared<const Prices>(Bases::sets, std::move(multipliers), 0, parent->state);
  open(name, {parent->scope, 0, parent->state, std::move(objective), parent->conflicts},
       {.parent = parent->entry}, std::max<Number>(grid, 1), tree_half);
}

void Steps::read_cut() {
  const Step* const step = visit(input_.word());
  Scope& scope = scope_of(step);
  scope.cuts.read(input_, scope.names);
  if (step == nullptr) return;
  scope.cuts.verify(step->entry, step->state, scope.conflicts);
  if (transcript_ != nullptr) transcript_->add_cut(step->entry, scope.number, scope.names, scope.cuts);
}

void Steps::read_parts() {
  const Step* const parent = visit(input_.word());
  require(parent == nullptr || parent->objective->bases == Bases::trees, "parts stand below a decomposition");
  const Scope& scope = scope_of(parent);
  std::vector<bool> listed(scope.instance->edges.size());
  std::vector<std::uint64_t> names;
  std::vector<std::vector<Index>> parts;
  for (Index left = input_.count(); left > 0; --left) {
    names.push_back(input_.word());
    std::vector<Index>& part = parts.emplace_back();
    for (Index count = input_.count(); count > 0; --count) {
      require(!listed[part.emplace_back(scope.names.read(input_))], "two parts share an edge");
      listed[part.back()] = true;
    }
    std::ranges::sort(part);
  }
  if (parent == nullptr) return;
  Wide fixed = 0;
  for (Index edge = 0; edge < listed.size(); ++edge)
    fixed += !listed[edge] && parent->state[edge] == Side::in ? parent->objective->costs[edge] : 0;
  const std::size_t sum = ledger_.add({.bound = fixed, .parent = parent->entry});
  if (transcript_ != nullptr) transcript_->at(sum).kind = Transcript::Kind::sum;
  std::vector<Minor> minors = minors_of(*scope.instance, scope.conflicts, parent->state, parts);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    std::vector<Number> costs;
    for (Index& edge : parts[i]) {
      costs.push_back(parent->objective->costs[edge]);
      edge = scope.names.global(edge);
      if (transcript_ != nullptr) transcript_->at(ledger_.size()).edges.emplace_back(edge, costs.back());
    }
    auto& [minor, state] = minors[i];
    auto own = std::make_shared<Scope>(std::make_shared<const Instance>(std::move(minor)),
                                       EdgeNames{scope.names.count, std::move(parts[i])}, ledger_);
    auto objective = std::make_shared<const Prices>(Bases::trees, std::move(costs), 0, state);
    open(names[i], {std::move(own), 0, std::move(state), std::move(objective)}, {.parent = sum, .part = true},
         grid_.unit(), 0);
  }
}

// No tree of the state is lighter than its minimum spanning tree under the exact weights.
void Steps::read_exact_tree() {
  const std::uint64_t name = input_.word();
  const Step* const step = visit(name);
  if (step == nullptr) return;
  require(step->objective->bases == Bases::trees && step->scope == whole_,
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
  close(*step, Transcript::Kind::exact_tree);
  open_.erase(name);
}

// The step stays open, since other jobs may have written below it.
void Steps::read_refutation() {
  const Step* const step = visit(input_.word());
  require(step == nullptr || step->objective->bases == Bases::trees,
          "a refutation stands below a decomposition");
  const Scope& scope = scope_of(step);
  check::read_refutation(input_, *scope.instance, scope.names, step != nullptr ? &step->state : nullptr,
                         scope.conflicts);
  if (step != nullptr) close(*step, Transcript::Kind::refutation);
}

// Each of these edges is the lightest across some cut. So it can enter any tree that lacks it, for another
// edge across that cut, and it brings no conflict. A bound on the weight of the trees that hold them all thus
// bounds every tree.
void Steps::read_free_edges() {
  const std::uint64_t name = input_.word();
  std::vector<bool> listed(instance_.edges.size());
  for (Index count = input_.count(); count > 0; --count) listed[whole_->names.read(input_)] = true;
  require(premises_.required.empty() && premises_.forbidden.empty(),
          "no edge is free where some are required or forbidden");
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
  Step step{whole_, 0, root->state, root->objective, root->conflicts};
  Components components(instance_.vertices);
  bool possible = true;
  for (const auto& [weight, unlisted, edge] : order) {
    require(components.unite(instance_.edges[edge].u, instance_.edges[edge].v) || unlisted,
            "an edge that is taken as free is not in the minimum spanning tree");
    possible = possible && (unlisted || whole_->closure.decide(step.state, edge, Side::in));
  }
  const Wide bound = possible ? whole_->closure.close(step.state, *step.objective) : infinite;
  step.entry = ledger_.add({.bound = bound});
  if (transcript_ != nullptr) transcript_->at(step.entry).kind = Transcript::Kind::free_edges;
  if (bound < infinite) keep(name, std::move(step));
}

}  // namespace stabletree::check
