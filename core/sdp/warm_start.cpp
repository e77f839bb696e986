#include "core/sdp/warm_start.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <cstring>

#include "stabletree/instance.hpp"

namespace stabletree::sdp {
namespace {

constexpr float largest_half = 65'000;

std::uint16_t to_half(float value) {
  return Eigen::numext::bit_cast<std::uint16_t>(Eigen::half(std::clamp(value, -largest_half, largest_half)));
}

float from_half(std::uint16_t bits) { return static_cast<float>(Eigen::numext::bit_cast<Eigen::half>(bits)); }

struct Sizes {
  std::size_t edges;
  std::size_t cuts;
  std::size_t width;
};

/// A packed cut is this, and then its members or vertices.
struct CutHead {
  float multiplier;
  EdgeId edge;
  std::uint16_t clique_size;
  std::uint16_t cover_size;
};

void require_intact(bool intact) {
  if (!intact) throw Error("a semidefinite warm start is damaged");
}

void require_within(const WarmStart& start, const Graph& graph) {
  std::vector<bool> lifted(graph.edge_count());
  for (const EdgeId edge : start.edges) {
    require_intact(edge < lifted.size() && !lifted[edge]);
    lifted[edge] = true;
  }
  const auto is_lifted = [&](EdgeId edge) { return edge < lifted.size() && lifted[edge]; };
  const auto is_vertex = [&](VertexId vertex) { return vertex < graph.vertex_count; };
  for (const auto& [product, multiplier] : start.cuts) {
    require_intact(is_lifted(product.edge) && std::ranges::all_of(product.clique(), is_lifted) &&
                   std::ranges::all_of(product.cover(), is_vertex));
  }
}

}  // namespace

WarmStart WarmStart::renamed(const Graph& from, const Graph& to, std::span<const EdgeId> names) const {
  require_within(*this, from);
  WarmStart result{scalars, {}, {}, {}, {}};
  std::vector<std::size_t> rows{0};
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (names[edges[i]] == no_edge) continue;
    rows.push_back(i + 1);
    result.edges.push_back(names[edges[i]]);
  }
  result.iterate.reshape(rows.size(), rows.size());
  result.basis.reshape(rows.size(), basis.columns());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t j = 0; j < rows.size(); ++j) result.iterate[i][j] = iterate[rows[i]][rows[j]];
    std::copy_n(basis[rows[i]], basis.columns(), result.basis[i]);
  }
  std::vector<VertexId> vertex_names(from.vertex_count, no_vertex);
  for (const EdgeId edge : from.edges()) {
    if (names[edge] == no_edge) continue;
    vertex_names[from.ends[edge].u] = to.ends[names[edge]].u;
    vertex_names[from.ends[edge].v] = to.ends[names[edge]].v;
  }
  for (const auto& [product, multiplier] : cuts) {
    Product kept{.edge = names[product.edge]};
    for (const VertexId vertex : product.cover()) {
      const VertexId name = vertex_names[vertex];
      if (name != no_vertex && !kept.covers(name) && kept.cover_size < to.tree_size())
        kept.vertices[kept.cover_size++] = name;
    }
    for (const EdgeId member : product.clique()) {
      if (names[member] != no_edge) kept.members[kept.clique_size++] = names[member];
    }
    if (kept.edge != no_edge && (kept.is_cover() || kept.clique_size > 0))
      result.cuts.push_back({kept, multiplier});
  }
  return result;
}

std::vector<std::uint16_t> WarmStart::pack() const {
  std::vector<std::uint16_t> packed;
  const auto put = [&](const auto* values, std::size_t count) {
    const std::size_t words = count * sizeof(*values) / 2;
    packed.resize(packed.size() + words);
    if (words > 0) std::memcpy(&packed[packed.size() - words], values, 2 * words);
  };
  const Sizes sizes{edges.size(), cuts.size(), basis.columns()};
  put(&sizes, 1);
  put(&scalars, 1);
  put(edges.data(), edges.size());
  for (const auto& [product, multiplier] : cuts) {
    const CutHead head{multiplier, product.edge, product.clique_size, product.cover_size};
    put(&head, 1);
    put(product.members.data(), product.clique_size);
    put(product.vertices.data(), product.cover_size);
  }
  packed.reserve(packed.size() + iterate.rows() * (iterate.rows() + 1 + 2 * basis.columns()) / 2);
  for (std::size_t i = 0; i < iterate.rows(); ++i) {
    std::transform(iterate[i], iterate[i] + i + 1, std::back_inserter(packed), to_half);
    std::transform(basis[i], basis[i] + basis.columns(), std::back_inserter(packed), to_half);
  }
  return packed;
}

WarmStart WarmStart::unpack(std::span<const std::uint16_t> packed) {
  const std::uint16_t* next = packed.data();
  const auto words_left = [&] { return static_cast<std::size_t>(packed.data() + packed.size() - next); };
  const auto get = [&](auto* values, std::size_t count) {
    require_intact(count * sizeof(*values) / 2 <= words_left());
    if (count > 0) std::memcpy(static_cast<void*>(values), next, count * sizeof(*values));
    next += count * sizeof(*values) / 2;
  };
  WarmStart start;
  Sizes sizes{};
  get(&sizes, 1);
  get(&start.scalars, 1);
  require_intact(sizes.edges < words_left() && sizes.cuts < words_left() && sizes.width <= words_left());
  start.edges.resize(sizes.edges);
  start.cuts.resize(sizes.cuts);
  get(start.edges.data(), sizes.edges);
  for (auto& [product, multiplier] : start.cuts) {
    CutHead head{};
    get(&head, 1);
    require_intact(head.clique_size <= Product::largest_clique && head.cover_size <= Product::largest_cover &&
                   (head.clique_size == 0) != (head.cover_size == 0));
    multiplier = head.multiplier;
    product = {head.edge, head.clique_size, head.cover_size};
    get(product.members.data(), product.clique_size);
    get(product.vertices.data(), product.cover_size);
  }
  require_intact(2 * words_left() == (sizes.edges + 1) * (sizes.edges + 2 + 2 * sizes.width));
  start.iterate.reshape(sizes.edges + 1, sizes.edges + 1);
  start.basis.reshape(sizes.edges + 1, sizes.width);
  for (std::size_t i = 0; i <= sizes.edges; ++i) {
    for (std::size_t j = 0; j <= i; ++j) start.iterate[i][j] = start.iterate[j][i] = from_half(*next++);
    for (std::size_t j = 0; j < sizes.width; ++j) start.basis[i][j] = from_half(*next++);
  }
  return start;
}

}  // namespace stabletree::sdp
