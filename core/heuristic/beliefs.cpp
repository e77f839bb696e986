#include "core/heuristic/beliefs.hpp"

#include <algorithm>

namespace stabletree {
namespace {

// Odds beyond this mean certainty. The limit keeps forced and impossible edges from overflowing.
constexpr double certain = 1e9;

// A sum of offers less one of them is rounding error below this share of the sum.
constexpr double cancellation = 1e-12;

constexpr double tiny = 1e-100;

}  // namespace

Beliefs::Beliefs(const Problem& problem, VertexId root)
    : problem_(problem),
      root_(root),
      priors_(problem.edge_count(), 1),
      odds_(problem.edge_count(), 0),
      messages_(2 * problem.conflicts.conflict_count(), 1),
      offers_(problem.edge_count(), {1, 1}) {}

void Beliefs::favour(EdgeId edge, double factor) {
  priors_[edge] = std::clamp(priors_[edge] * factor, 1 / (certain * certain), certain * certain);
}

// A message is 1 plus the neighbour's odds with this edge left out. The one going the other way follows from
// it and the odds, so it needs no storage.
double Beliefs::blocking(EdgeId edge, float* messages) const {
  const auto neighbours = problem_.conflicts.neighbours(edge);
  const float own = odds_[edge];
  const float* odds = odds_.data();
  for (std::size_t i = 0; i < neighbours.size(); ++i) {
    messages[i] = 1 + odds[neighbours[i]] * (1 + std::min(own * messages[i], float{certain}));
  }
  std::array<double, 4> products{1, 1, 1, 1};
  std::size_t i = 0;
  for (; i + products.size() <= neighbours.size(); i += products.size()) {
    for (std::size_t lane = 0; lane < products.size(); ++lane) products[lane] *= messages[i + lane];
  }
  for (; i < neighbours.size(); ++i) products[0] *= messages[i];
  return std::min(products[0] * products[1] * products[2] * products[3], 1 / tiny);
}

double Beliefs::demand(VertexId vertex, double own_offer) const {
  if (vertex == root_) return 0;
  return 1 / std::max({supply_[vertex] - own_offer, cancellation * own_offer, tiny});
}

Steps Beliefs::iterate() {
  const Graph& graph = problem_.graph;
  supply_.assign(graph.vertex_count, 0);
  for (const EdgeId edge : graph.edges()) {
    const auto [u, v] = graph.ends[edge];
    if (u == v) continue;
    supply_[u] += offers_[edge][0];
    supply_[v] += offers_[edge][1];
  }
  float* messages = messages_.data();
  for (const EdgeId edge : graph.edges()) {
    const auto [u, v] = graph.ends[edge];
    const std::size_t degree = problem_.conflicts.neighbours(edge).size();
    if (u != v) {
      auto& offers = offers_[edge];
      const double room = priors_[edge] / blocking(edge, messages);
      const double from_u = room * demand(u, offers[0]);
      const double from_v = room * demand(v, offers[1]);
      const std::array fresh{room / (1 + from_v), room / (1 + from_u)};
      supply_[u] += fresh[0] - offers[0];
      supply_[v] += fresh[1] - offers[1];
      offers = fresh;
      odds_[edge] = static_cast<float>(std::clamp(from_u + from_v, 1 / (certain * certain), certain));
    }
    messages += degree;
    meter_.add(25 + degree);
    if (meter_.due()) co_yield meter_.take();
  }
}

}  // namespace stabletree
