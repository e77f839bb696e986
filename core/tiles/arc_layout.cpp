#include "core/tiles/arc_layout.hpp"

namespace stabletree {
namespace {

/// Lists of entries, each of which is a target times `term_count` plus a term, in an order that suits slices.
struct Lists {
  Lists(Groups<std::uint32_t> given, const Loop& loop)
      : entries(std::move(given)),
        order(order_by_length(loop, entries.key_count(), [&](std::size_t i) { return size(i); })),
        place(order.size()),
        room(static_cast<std::uint32_t>((order.size() / SlicedLists::lanes + 1) * SlicedLists::lanes)) {
    for_each_index(loop, order.size(),
                   [&](std::size_t i) { place[order[i]] = static_cast<std::uint32_t>(i); });
  }

  std::uint32_t size(std::size_t i) const { return static_cast<std::uint32_t>(entries[i].size()); }

  SlicedLists sliced(const Lists& targets, const Loop& loop) const {
    const auto list = [&](std::size_t i) {
      return i < order.size() ? entries[order[i]] : std::span<const std::uint32_t>();
    };
    return {
        loop, room, targets.room - 1, [&](std::size_t i) { return list(i).size(); },
        [&](std::size_t i, const auto& put) {
          for (const std::uint32_t entry : list(i))
            put(targets.place[entry / ArcLayout::term_count] + entry % ArcLayout::term_count * targets.room);
        }};
  }

  Groups<std::uint32_t> entries;
  Buffer<std::uint32_t> order;
  Buffer<std::uint32_t> place;  // the way back
  std::uint32_t room;
};

}  // namespace

ArcLayout::ArcLayout(const Graph& graph, const Groups<EdgeId>& incidence, const Rows& rows,
                     std::span<const EdgeId> working, const Loop& loop)
    : edges(working.size()), sizes(graph.vertex_count + rows.size()) {
  Buffer<std::uint32_t> places(graph.edge_count());
  for_each_index(loop, places.size(), [&](std::size_t edge) { places[edge] = no_edge; });
  for_each_index(loop, working.size(),
                 [&](std::size_t i) { places[working[i]] = static_cast<std::uint32_t>(i); });
  const auto list_row = [&](std::size_t i, std::vector<std::uint32_t>& out) {
    const auto put = [&](EdgeId edge, Term term) {
      if (places[edge] != no_edge) out.push_back(places[edge] * term_count + term);
    };
    if (i >= graph.vertex_count) {
      return rows.for_each_term(rows[i - graph.vertex_count],
                                [&](EdgeId edge, int sign) { put(edge, sign > 0 ? added : subtracted); });
    }
    for (const EdgeId edge : incidence[i]) put(edge, graph.ends[edge].u == i ? first_arc : second_arc);
  };
  Lists by_row(list_for_each<std::uint32_t>(loop, sizes.size(), list_row), loop);
  const auto transpose = [&](std::size_t i, const auto& put) {
    const auto row = static_cast<std::uint32_t>(graph.vertex_count + i);
    for (const std::uint32_t entry : by_row.entries[row])
      put(entry / term_count, row * term_count + entry % term_count);
  };
  const Lists by_column(group_by<std::uint32_t>(loop, rows.size(), working.size(), transpose), loop);
  row_lists = by_row.sliced(by_column, loop);
  column_lists = by_column.sliced(by_row, loop);
  for_each_index(loop, edges.size(),
                 [&](std::size_t column) { edges[column] = working[by_column.order[column]]; });
  for_each_index(loop, sizes.size(), [&](std::size_t i) { sizes[i] = by_row.size(i); });
  sources = std::move(by_row.order);
  row_of = std::move(by_row.place);
}

}  // namespace stabletree
