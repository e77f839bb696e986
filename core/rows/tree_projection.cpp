#include "core/rows/tree_projection.hpp"

#include <algorithm>
#include <cmath>

namespace stabletree {
namespace {

constexpr float negligible_x = 1e-5F;
constexpr double negligible_violation = 1e-4;

}  // namespace

TreeProjection::TreeProjection(const Graph& graph, bool boxed) : graph_(graph), boxed_(boxed) {
  std::vector<EdgeId> all;
  for (const EdgeId edge : graph.edges()) all.push_back(edge);
  rows_.add(RowKind::size, all, static_cast<std::int32_t>(graph.tree_size()));
  Incidence incidence;
  incidence.build(graph, all);
  for (const VertexId vertex : graph.vertices()) rows_.add(RowKind::cover, incidence.at(vertex), 1);
  lasting_ = rows_.size();
}

bool TreeProjection::separate(std::span<const float> x, double tolerance, bool exactly) {
  rows_.retain([&](std::size_t i) { return i < lasting_ || rows_[i].multiplier != 0; });
  const std::size_t known = rows_.size();
  std::vector<double> by_edge(graph_.edge_count());
  for (std::size_t i = 0; i < x.size(); ++i)
    by_edge[edges_[i]] = x[i] > negligible_x ? std::min(x[i], 1.0F) : 0;
  SubtourSeparator separator;
  separator.separate_quickly(graph_, by_edge, tolerance, rows_);
  if (exactly) separator.separate_exactly(graph_, by_edge, tolerance, rows_);
  return rows_.size() > known;
}

void TreeProjection::add(const Rows& rows) {
  for (const Row& row : rows) rows_.add(row.kind, rows.members(row), row.limit);
}

void TreeProjection::rebuild(std::span<const EdgeId> edges, double factor) {
  edges_.assign(edges.begin(), edges.end());
  std::vector<std::uint32_t> place(graph_.edge_count(), no_edge);
  for (std::uint32_t i = 0; i < edges.size(); ++i) place[edges[i]] = i;
  box_multipliers_.resize(boxed_ ? edges.size() : 0);
  places_.assign(rows_.size(), {});
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    rows_[i].multiplier *= factor;
    for (const EdgeId edge : rows_.members(rows_[i])) {
      if (place[edge] != no_edge) places_[i].push_back(place[edge]);
    }
  }
}

std::vector<double> TreeProjection::prices() const {
  std::vector<double> prices(graph_.edge_count());
  for (const Row& row : rows_) {
    for (const EdgeId edge : rows_.members(row)) prices[edge] += row.multiplier;
  }
  return prices;
}

double TreeProjection::project(std::span<float> x, int most_sweeps) {
  const auto hold_in_box = [&] {
    for (std::size_t i = 0; i < box_multipliers_.size(); ++i) {
      const float free = x[i] + box_multipliers_[i];
      x[i] = std::clamp(free, 0.0F, 1.0F);
      box_multipliers_[i] = free - x[i];
    }
  };
  const auto lower = [&](std::size_t row, double amount) {
    if (amount == 0) return;
    for (const std::uint32_t place : places_[row]) x[place] -= static_cast<float>(amount);
  };
  for (std::size_t i = 0; i < rows_.size(); ++i) lower(i, rows_[i].multiplier);
  std::ranges::fill(box_multipliers_, 0);
  hold_in_box();
  double worst = 1;
  for (int sweep = 0; sweep < most_sweeps && worst >= negligible_violation; ++sweep) {
    worst = 0;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      Row& row = rows_[i];
      if (places_[i].empty()) continue;
      const auto size = static_cast<double>(places_[i].size());
      float sum = 0;
      for (const std::uint32_t place : places_[i]) sum += x[place];
      double change = (static_cast<double>(sum) - row.limit) / size;
      if (!row.traits().at_least) change = std::max(change, -row.multiplier);
      if (!row.traits().at_most) change = std::min(change, -row.multiplier);
      row.multiplier += change;
      lower(i, change);
      worst = std::max(worst, std::abs(change) * size);
    }
    hold_in_box();
  }
  return worst;
}

}  // namespace stabletree
