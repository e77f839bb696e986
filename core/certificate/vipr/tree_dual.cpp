#include "core/certificate/vipr/tree_dual.hpp"

#include "core/certificate/check/components.hpp"

namespace stabletree::vipr {
namespace {

/// The pieces of a tree that cycles hold together. Each goes by its highest vertex.
class Pieces {
 public:
  Pieces(const Instance& instance, std::span<const Index> tree, std::vector<TreeDual::Row>& rows)
      : edges_(instance.edges), pieces_(instance.vertices), joined_(instance.vertices), rows_(rows) {
    std::vector<std::vector<Index>> incident(instance.vertices);
    for (const Index edge : tree) {
      incident[edges_[edge].u].push_back(edge);
      incident[edges_[edge].v].push_back(edge);
    }
    std::vector<Index> queue{0};
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const Index vertex = queue[next];
      for (const Index edge : incident[vertex]) {
        const Index child = edges_[edge].u + edges_[edge].v - vertex;
        if (child == pieces_[vertex].parent) continue;
        pieces_[queue.emplace_back(child)] = {vertex, edge, pieces_[vertex].depth + 1};
      }
    }
  }

  void close_cycle(Index edge, const BigInt& level) {
    Index u = joined_.find(edges_[edge].u);
    Index v = joined_.find(edges_[edge].v);
    while (u != v) {
      if (pieces_[u].depth < pieces_[v].depth) std::swap(u, v);
      Piece& lower = lower_to(u, level);
      u = joined_.find(lower.parent);
      joined_.unite(static_cast<Index>(&lower - pieces_.data()), u);
      Piece& upper = lower_to(u, level);
      if (upper.edges.size() < lower.edges.size()) std::swap(upper.edges, lower.edges);
      upper.edges.insert(upper.edges.end(), lower.edges.begin(), lower.edges.end());
      upper.edges.push_back(lower.via);
      upper.rank += lower.rank + 1;
      lower.edges.clear();
    }
    lower_to(u, level).edges.push_back(edge);
  }

  void finish(const BigInt& level) {
    for (Index vertex = 0; vertex < pieces_.size(); ++vertex) lower_to(vertex, level);
  }

 private:
  struct Piece {
    Index parent = 0;
    Index via = 0;
    Index depth = 0;
    Index rank = 0;
    std::vector<Index> edges{};
    BigInt level = 0;
  };

  Piece& lower_to(Index vertex, const BigInt& level) {
    Piece& piece = pieces_[vertex];
    if (!piece.edges.empty() && piece.level > level)
      rows_.push_back({piece.edges, piece.rank, piece.level - level});
    piece.level = level;
    return piece;
  }

  const std::vector<Edge>& edges_;
  std::vector<Piece> pieces_;
  check::Components joined_;
  std::vector<TreeDual::Row>& rows_;
};

}  // namespace

TreeDual tree_dual(const Instance& instance, const check::State& state, std::span<const BigInt> gains,
                   Bases bases) {
  std::vector<Index> tree;
  std::vector<Index> order;
  for (Index edge = 0; edge < state.size(); ++edge) {
    if (state[edge] != Side::out) (state[edge] == Side::in ? tree : order).push_back(edge);
  }
  std::ranges::stable_sort(order, [&](Index a, Index b) { return gains[a] > gains[b]; });
  check::Components forest(instance.vertices);
  const auto fits = [&](Index edge) {
    return bases == Bases::sets || forest.unite(instance.edges[edge].u, instance.edges[edge].v);
  };
  expect(std::ranges::all_of(tree, fits));
  check::Components reached = forest;
  TreeDual dual{order.empty() ? BigInt(0) : gains[order[0]]};
  std::size_t passed = 0;
  std::vector<Index> outside;
  for (; passed < order.size() && tree.size() + 1 < instance.vertices; ++passed) {
    (fits(order[passed]) ? tree : outside).push_back(order[passed]);
    dual.level = gains[order[passed]];
  }
  expect(tree.size() + 1 == instance.vertices);
  std::erase_if(outside, [&](Index edge) { return gains[edge] == dual.level; });
  if (outside.empty()) return dual;

  // When one edge must join, all do that can, which makes the levels few.
  Pieces pieces(instance, tree, dual.rows);
  for (auto next = order.begin(); !outside.empty();) {
    const BigInt& level = gains[outside[0]];
    for (; gains[*next] >= level; ++next) reached.unite(instance.edges[*next].u, instance.edges[*next].v);
    std::erase_if(outside, [&](Index edge) {
      const bool joins = reached.find(instance.edges[edge].u) == reached.find(instance.edges[edge].v);
      if (joins) pieces.close_cycle(edge, level);
      return joins;
    });
  }
  pieces.finish(dual.level);
  return dual;
}

}  // namespace stabletree::vipr
