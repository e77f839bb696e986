#include "core/io/flow_model.hpp"

#include "core/io/decimal.hpp"
#include "core/io/edge_index.hpp"

namespace stabletree {
namespace {

using Sense = LinearModel::Sense;

/// Column e chooses edge e.
void add_choices(LinearModel& model, const Instance& instance, std::int32_t tree_size) {
  LinearModel::Row size{"size", {}, Sense::equal, tree_size};
  for (std::uint32_t edge = 0; edge < instance.edges.size(); ++edge) {
    const auto [u, v] = ends_in_file(instance, edge);
    model.columns.push_back(
        {fmt::format("x_{}_{}", u, v), decimal_text(instance.edges[edge].weight, instance.decimals), true});
    size.terms.push_back({edge, 1});
  }
  model.rows.push_back(std::move(size));
}

void add_flow(LinearModel& model, const Instance& instance, std::int32_t tree_size) {
  const std::size_t first_balance = model.rows.size();
  for (std::uint32_t vertex = 0; vertex < instance.vertices; ++vertex) {
    model.rows.push_back({fmt::format("balance_{}", vertex + instance.first_vertex),
                          {},
                          Sense::equal,
                          vertex == 0 ? -tree_size : 1});
  }
  const auto add_arc = [&](std::uint32_t from, std::uint32_t to) {
    const auto arc = static_cast<std::uint32_t>(model.columns.size());
    model.columns.push_back({fmt::format("f_{}_{}", from, to)});
    model.rows[first_balance + from - instance.first_vertex].terms.push_back({arc, -1});
    model.rows[first_balance + to - instance.first_vertex].terms.push_back({arc, 1});
    return LinearModel::Term{arc, 1};
  };
  for (std::uint32_t edge = 0; edge < instance.edges.size(); ++edge) {
    const auto [u, v] = ends_in_file(instance, edge);
    if (u == v) continue;  // a loop carries nothing, so the size row keeps it out
    std::vector terms{add_arc(u, v), add_arc(v, u), {edge, -tree_size}};
    model.rows.push_back({fmt::format("capacity_{}_{}", u, v), std::move(terms), Sense::at_most, 0});
  }
}

void add_conflicts(LinearModel& model, const Instance& instance) {
  for (std::size_t i = 0; i < instance.conflicts.size(); ++i) {
    const auto [first, second] = instance.conflicts[i];
    LinearModel::Row row{
        fmt::format("conflict_{}", i), {{first, 1}}, Sense::at_most, first == second ? 0 : 1};
    if (first != second) row.terms.push_back({second, 1});
    model.rows.push_back(std::move(row));
  }
}

}  // namespace

LinearModel flow_model(const Instance& instance) {
  if (instance.edges.empty()) throw Error(instance.name + ": a graph with no edge has no flow model");
  const auto tree_size = static_cast<std::int32_t>(instance.vertices - 1);
  LinearModel model;
  model.title = "stabletree flow-model 1";
  add_choices(model, instance, tree_size);
  add_flow(model, instance, tree_size);
  add_conflicts(model, instance);
  return model;
}

}  // namespace stabletree
