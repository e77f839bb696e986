#include "core/io/names/edge_text.hpp"

#include "core/io/bytes/printable.hpp"
#include "core/io/csv/csv_syntax.hpp"
#include "core/io/text/decimal.hpp"

namespace stabletree {

std::string vertex_name(const Instance& instance, std::uint32_t vertex) {
  return instance.vertex_names.empty() ? std::to_string(vertex + instance.first_vertex)
                                       : instance.vertex_names[vertex];
}

std::string vertex_text(const Instance& instance, std::uint32_t vertex) {
  const std::string name = vertex_name(instance, vertex);
  return instance.vertex_names.empty() ? name : excerpt(name);
}

std::string edge_text(const Instance& instance, std::size_t edge) {
  if (!instance.edge_ids.empty()) return excerpt(instance.edge_ids[edge]);
  return vertex_text(instance, instance.edges[edge].u) + ' ' + vertex_text(instance, instance.edges[edge].v);
}

std::string edge_weight_text(const Instance& instance, std::size_t edge) {
  if (!instance.edges[edge].rounded || instance.exact_weights.empty())
    return decimal_text(instance.edges[edge].weight, instance.decimals);
  return decimal_text(instance.exact_weights[edge]);
}

std::string edge_titles(const Instance& instance) {
  return instance.edge_ids.empty() ? "source,target" : "id,source,target";
}

std::string edge_cells(const Instance& instance, std::size_t edge) {
  const std::string id = instance.edge_ids.empty() ? "" : csv_text(instance.edge_ids[edge]) + ',';
  return id + csv_text(vertex_name(instance, instance.edges[edge].u)) + ',' +
         csv_text(vertex_name(instance, instance.edges[edge].v));
}

}  // namespace stabletree
