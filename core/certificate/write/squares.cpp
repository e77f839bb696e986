#include "core/certificate/write/squares.hpp"

#include "core/certificate/write/encoding.hpp"

namespace stabletree {
namespace {

enum FactorKind : std::uint8_t { clique = 0, cover = 3 };

/// Appends the edges, the lifted ones first, and returns each one's position among them.
std::vector<std::size_t> put_edges(std::string& record, std::span<const EdgeId> lifted, const Graph& graph,
                                   std::span<const EdgeId> source) {
  const std::size_t unplaced = graph.edge_count();
  std::vector<std::size_t> positions(graph.edge_count(), unplaced);
  std::size_t placed = 0;
  const auto place = [&](EdgeId edge) {
    if (positions[edge] != unplaced) return;
    positions[edge] = placed++;
    put(record, source.empty() ? edge : source[edge]);
  };
  put(record, graph.edge_count());
  for (const EdgeId edge : lifted) place(edge);
  for (const EdgeId edge : graph.edges()) place(edge);
  return positions;
}

// A contracted vertex has no number in the instance, so it is named as an end of some edge.
void put_products(std::string& record, std::span<const sdp::WeightedProduct> products, const Graph& graph,
                  std::span<const std::size_t> positions) {
  std::vector<EdgeId> edge_at(graph.vertex_count);
  for (const EdgeId edge : graph.edges()) {
    const auto [u, v] = graph.ends[edge];
    if (u != v) edge_at[u] = edge_at[v] = edge;
  }
  put(record, products.size());
  for (const auto& [product, weight] : products) {
    put(record, positions[product.edge]);
    put(record, weight);
    if (product.is_cover()) {
      put(record, cover);
      put(record, product.cover().size());
      for (const VertexId vertex : product.cover()) {
        put(record, positions[edge_at[vertex]]);
        put(record, graph.ends[edge_at[vertex]].u == vertex ? 0U : 1U);
      }
    } else {
      put(record, clique);
      put(record, product.clique().size());
      for (const EdgeId member : product.clique()) put(record, positions[member]);
    }
  }
}

}  // namespace

void put_squares(std::string& record, const sdp::SumOfSquares& squares, const Graph& graph,
                 std::span<const EdgeId> source) {
  const std::vector<std::size_t> positions = put_edges(record, squares.lifted, graph, source);
  put(record, squares.lifted.size());
  for (const std::int32_t entry : squares.factor) put_signed(record, entry);
  for (const std::int64_t entry : squares.constant_row) put_signed(record, entry);
  put_products(record, squares.products, graph, positions);
  put_signed(record, squares.exponent);
  put(record, squares.stretch);
}

}  // namespace stabletree
