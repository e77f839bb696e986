#include "core/certificate/check/closure.hpp"

namespace stabletree::check {

bool Closure::decide(State& state, Index edge, Side side) {
  if (state[edge] != Side::free) return state[edge] == side;
  state[edge] = side;
  if (side == Side::out) return true;
  for (const Index other : conflicts_.neighbours(edge)) {
    if (state[other] == Side::in) return false;
    excluded_ = excluded_ || state[other] == Side::free;
    state[other] = Side::out;
  }
  return true;
}

Wide Closure::cheapest(const State& state, const Prices& prices) {
  const bool trees = prices.bases == Bases::trees;
  Wide total = prices.constant;
  Index missing = instance_.vertices - 1;
  contracted_.reset(instance_.vertices);
  for (Index edge = 0; edge < state.size(); ++edge) {
    if (state[edge] != Side::in) continue;
    const Edge& ends = instance_.edges[edge];
    if (missing-- == 0 || (trees && !contracted_.unite(ends.u, ends.v))) return infinite;
    total += prices.costs[edge];
  }
  joined_ = contracted_;
  base_.clear();
  rest_.clear();
  for (const auto [cost, edge] : prices.order) {
    if (state[edge] != Side::free) continue;
    const Edge& ends = instance_.edges[edge];
    const bool taken = base_.size() < missing && (!trees || joined_.unite(ends.u, ends.v));
    (taken ? base_ : rest_).push_back({cost, edge, contracted_.find(ends.u), contracted_.find(ends.v)});
    total += taken ? cost : 0;
  }
  return base_.size() == missing ? total : infinite;
}

Wide Closure::close(State& state, const Prices& prices, Wide threshold) {
  for (;;) {
    const Wide bound = cheapest(state, prices);
    if (bound > threshold) return bound;
    excluded_ = false;
    for (const Index edge : exchange(state, prices.bases, threshold - bound)) {
      if (!decide(state, edge, Side::in)) return infinite;
    }
    if (!excluded_) return bound;
  }
}

const std::vector<Index>& Closure::exchange(State& state, Bases bases, Wide room) {
  if (bases == Bases::trees) {
    drop_from_tree(state, room);
    replace_in_tree(room);
  } else {
    exchange_in_set(state, room);
  }
  needed_.clear();
  for (const Candidate& member : base_) {
    if (!member.replaceable) needed_.push_back(member.edge);
  }
  return needed_;
}

void Closure::exchange_in_set(State& state, Wide room) {
  for (const Candidate& other : rest_) {
    if (base_.empty() || other.cost - base_.back().cost > room) state[other.edge] = Side::out;
  }
  for (Candidate& member : base_) member.replaceable = !rest_.empty() && rest_[0].cost - member.cost <= room;
}

// An edge cannot enter if members that are all too cheap to give way to it join its ends.
void Closure::drop_from_tree(State& state, Wide room) {
  joined_.reset(instance_.vertices);
  auto member = base_.begin();
  for (const Candidate& other : rest_) {
    for (; member != base_.end() && other.cost - member->cost > room; ++member)
      joined_.unite(member->u, member->v);
    if (joined_.find(other.u) == joined_.find(other.v)) state[other.edge] = Side::out;
  }
}

// A member's best replacement is the first edge whose cycle holds it. After that it is contracted.
void Closure::replace_in_tree(Wide room) {
  if (base_.empty()) return;
  hang_tree();
  joined_.reset(instance_.vertices);
  for (const Candidate& other : rest_) {
    for (Index u = joined_.find(other.u), v = joined_.find(other.v); u != v; u = joined_.find(u)) {
      if (places_[u].depth < places_[v].depth) std::swap(u, v);
      Candidate& member = base_[places_[u].via];
      member.replaceable = other.cost - member.cost <= room;
      joined_.unite(u, places_[u].parent);
    }
  }
}

void Closure::hang_tree() {
  incident_.resize(instance_.vertices);
  for (Index i = 0; i < base_.size(); ++i) {
    incident_[base_[i].u].push_back(i);
    incident_[base_[i].v].push_back(i);
  }
  const Index root = base_[0].u;
  places_.resize(instance_.vertices);
  places_[root] = {root, 0, 0};
  queue_.assign(1, root);
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    const Index vertex = queue_[next];
    for (const Index i : incident_[vertex]) {
      const Index child = base_[i].u == vertex ? base_[i].v : base_[i].u;
      if (child == places_[vertex].parent) continue;
      places_[child] = {vertex, i, places_[vertex].depth + 1};
      queue_.push_back(child);
    }
    incident_[vertex].clear();
  }
}

}  // namespace stabletree::check
