#include "core/sdp/tree_rows.hpp"

#include <algorithm>
#include <cmath>

namespace stabletree::sdp {
namespace {

// A smaller violation is within the noise of the iteration.
constexpr float subtour_tolerance = 0.01F;
constexpr float negligible = 1e-5F;
// The multipliers carry over between iterations, so a few sweeps keep up.
constexpr int most_sweeps = 6;
constexpr float settled_violation = 1e-4F;

/// Shares each x_e between the ends of e. No subtour through v is violated exactly when v can shed all its
/// load while no other vertex takes more than 1.
class Orientation {
 public:
  Orientation(const Graph& graph, const Lifting& lifting, std::span<const float> x)
      : graph_(graph),
        shares_(2 * graph.edge_count(), 0),
        loads_(graph.vertex_count, 0),
        via_(graph.vertex_count) {
    std::vector<EdgeId> support;
    for (std::size_t slot = 1; slot < x.size(); ++slot) {
      if (!std::isfinite(x[slot]) || x[slot] <= negligible) continue;
      const EdgeId edge = lifting.edge(slot);
      support.push_back(edge);
      const auto [u, v] = graph.ends[edge];
      const VertexId lighter = loads_[u] < loads_[v] ? u : v;
      share(edge, lighter) = std::min(x[slot], 1.0F);
      loads_[lighter] += share(edge, lighter);
    }
    incidence_.build(graph, support);
  }

  /// Brings the vertex's load down to `target`, or returns false with `reached()` full.
  bool shed(VertexId source, float target) {
    while (loads_[source] > target + negligible) {
      const VertexId sink = find_room(source);
      if (sink == no_vertex) return false;
      float amount = std::min(loads_[source] - target, 1 - loads_[sink]);
      for (VertexId at = sink; at != source; at = before(at)) {
        amount = std::min(amount, share(via_[at], before(at)));
      }
      for (VertexId at = sink; at != source; at = before(at)) {
        share(via_[at], before(at)) -= amount;
        share(via_[at], at) += amount;
      }
      loads_[source] -= amount;
      loads_[sink] += amount;
    }
    return true;
  }

  void remove(VertexId vertex) {
    for (const EdgeId edge : incidence_.at(vertex)) {
      const VertexId other = graph_.ends[edge].other(vertex);
      loads_[other] -= share(edge, other);
      share(edge, other) = share(edge, vertex) = 0;
    }
  }

  const std::vector<bool>& reached() const { return reached_; }

 private:
  float& share(EdgeId edge, VertexId end) {
    return shares_[2 * std::size_t{edge} + (graph_.ends[edge].u == end ? 0 : 1)];
  }
  VertexId before(VertexId vertex) const { return graph_.ends[via_[vertex]].other(vertex); }

  VertexId find_room(VertexId source) {
    reached_.assign(graph_.vertex_count, false);
    reached_[source] = true;
    queue_.assign(1, source);
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      const VertexId from = queue_[next];
      for (const EdgeId edge : incidence_.at(from)) {
        const VertexId to = graph_.ends[edge].other(from);
        if (reached_[to] || share(edge, from) <= negligible) continue;
        reached_[to] = true;
        via_[to] = edge;
        if (loads_[to] < 1 - negligible) return to;
        queue_.push_back(to);
      }
    }
    return no_vertex;
  }

  const Graph& graph_;
  Incidence incidence_;
  std::vector<float> shares_;
  std::vector<float> loads_;
  std::vector<EdgeId> via_;
  std::vector<bool> reached_;
  std::vector<VertexId> queue_;
};

}  // namespace

std::vector<std::vector<bool>> violated_subtours(const Graph& graph, const Lifting& lifting,
                                                 std::span<const float> x, float tolerance) {
  std::vector<std::vector<bool>> sets;
  Orientation orientation(graph, lifting, x);
  for (const VertexId vertex : graph.vertices()) {
    if (!orientation.shed(vertex, 1 + tolerance)) sets.push_back(orientation.reached());
  }
  for (const VertexId vertex : graph.vertices()) {
    if (!orientation.shed(vertex, tolerance)) sets.push_back(orientation.reached());
    orientation.remove(vertex);
  }
  return sets;
}

TreeRows::TreeRows(const Graph& graph) : graph_(graph) {
  const std::vector<bool> all(graph.vertex_count, true);
  rows_.push_back({.set = all});
  for (const VertexId vertex : graph.vertices()) {
    rows_.push_back({.set = all, .within = false});
    rows_.back().set[vertex] = false;
  }
}

void TreeRows::separate(const Lifting& lifting, std::span<const float> x) {
  rows_.erase(std::remove_if(rows_.begin() + 1 + graph_.vertex_count, rows_.end(),
                             [](const Row& row) { return row.multiplier == 0; }),
              rows_.end());
  for (std::vector<bool>& set : violated_subtours(graph_, lifting, x, subtour_tolerance)) {
    if (std::ranges::any_of(rows_, [&](const Row& row) { return row.set == set; })) continue;
    const auto size = static_cast<std::size_t>(std::count(set.begin(), set.end(), true));
    rows_.push_back({.set = std::move(set), .within = 2 * size <= graph_.vertex_count});
  }
}

void TreeRows::rebuild(const Lifting& lifting, float factor) {
  for (Row& row : rows_) {
    const auto size = static_cast<float>(std::count(row.set.begin(), row.set.end(), true));
    row.limit = row.within ? size - 1 : static_cast<float>(graph_.vertex_count) - size;
    row.multiplier *= factor;
    row.members.clear();
    for (const EdgeId edge : lifting.edges()) {
      const auto [u, v] = graph_.ends[edge];
      if ((row.set[u] && row.set[v]) == row.within) row.members.push_back(lifting.slot(edge));
    }
  }
}

void TreeRows::project(std::span<float> x) {
  const auto move = [&](const Row& row, float amount) {
    if (amount == 0) return;
    for (const Slot slot : row.members) x[slot] += amount;
  };
  for (const Row& row : rows_) move(row, row.multiplier);
  for (int sweep = 0; sweep < most_sweeps; ++sweep) {
    float worst = 0;
    for (Row& row : rows_) {
      if (row.members.empty()) continue;
      const auto size = static_cast<float>(row.members.size());
      float sum = 0;
      for (const Slot slot : row.members) sum += x[slot];
      float change = (row.limit - sum) / size;
      if (&row != &rows_.front()) {
        change = row.within ? std::min(change, -row.multiplier) : std::max(change, -row.multiplier);
      }
      row.multiplier += change;
      move(row, change);
      worst = std::max(worst, std::abs(change) * size);
    }
    if (worst < settled_violation) break;
  }
}

}  // namespace stabletree::sdp
