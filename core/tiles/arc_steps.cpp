#include "core/tiles/arc_steps.hpp"

#include <cmath>

#include "core/support/subnormals.hpp"

namespace stabletree {
namespace {

// How far a multiplier moves, in typical differences of cost, for a unit move of x. A long row moves many
// costs, so it is lighter than one of the usual size.
constexpr double row_weight = 2.4;
constexpr double usual_row_size = 3;
constexpr double vertex_weight = 3.5;
constexpr double weight_per_multiplier = 0.1;
// An edge is in the working set if so many typical differences would bring it in.
constexpr double spare_margin = 0.22;
// The pull towards the anchor starts as weak as after so many steps.
constexpr float anchor_lag = 20;
// Dwarfs every price, yet stays finite in single precision.
constexpr float vast = 0x1p80F;
// Where there is no tree the multipliers grow without end. This is more than any tree costs.
constexpr double largest_multiplier = 0x1p54;
// A task takes some 20 microseconds.
constexpr std::size_t gathers_per_task = 2'048;
constexpr std::size_t entries_per_work = 1'500;
constexpr std::size_t loaded_entries_per_work = 100;

double growth(double multiplier) { return 1 + weight_per_multiplier * std::abs(multiplier); }

std::vector<EdgeId> working_edges(const Graph& graph, std::span<const Cost> costs, const ArcPoint& point,
                                  double scale, const Loop& loop) {
  const Buffer<Cost> prices = prices_of(costs, point.rows, loop);
  return edges_where(graph, loop, [&](EdgeId edge) {
    const auto [u, v] = graph.ends[edge];
    const double worth = std::max(point.potentials[u], point.potentials[v]) / scale;
    const double excess = static_cast<double>(prices[edge]) / scale - worth;
    return u != v && (point.x[edge] > 0 || excess < spare_margin * growth(worth));
  });
}

}  // namespace

// Sums of integers do not depend on their order. They count in a quantum that keeps them from overflowing.
Buffer<Cost> prices_of(std::span<const Cost> costs, const Rows& rows, const Loop& loop) {
  constexpr double largest_sum = infinite_cost / 4.0;
  const auto total = sum_over<double>(
      loop, rows.size(), [&](std::size_t i) { return std::abs(rows[i].multiplier) * rows[i].size; });
  const double quantum = std::max(total / largest_sum, 1.0);
  Buffer<Cost> prices(costs.size());
  for_each_index(loop, costs.size(), [&](std::size_t edge) { prices[edge] = 0; });
  for_each_index(loop, rows.size(), [&](std::size_t i) {
    const auto multiplier = static_cast<Cost>(rows[i].multiplier / quantum);
    if (multiplier == 0) return;
    rows.for_each_term(rows[i], [&](EdgeId edge, int sign) {
      std::atomic_ref(prices[edge]).fetch_add(sign * multiplier, std::memory_order_relaxed);
    });
  });
  for_each_index(loop, costs.size(), [&](std::size_t edge) {
    const double sum = std::clamp(static_cast<double>(prices[edge]) * quantum, -largest_sum, largest_sum);
    prices[edge] = costs[edge] + static_cast<Cost>(sum);
  });
  return prices;
}

ArcSteps::ArcSteps(const Graph& graph, const Groups<EdgeId>& incidence, std::span<const Cost> costs,
                   const ArcPoint& point, double scale, const Loop& loop, Budget& budget)
    : loop_(loop),
      scale_(scale),
      layout_(graph, incidence, point.rows, working_edges(graph, costs, point, scale, loop), loop),
      columns_(layout_.column_lists.slice_count()),
      rows_(layout_.row_lists.slice_count()),
      reflected_(ArcLayout::term_count * layout_.column_room()),
      duals_(2 * layout_.row_room()) {
  load_columns(graph, costs, point, load_rows(point));
  budget.poll(1 + (costs.size() + point.rows.entry_count() + 3 * lanes * layout_.row_lists.row_count()) /
                      loaded_entries_per_work);
}

// These steps, and the columns', are the longest that Pock and Chambolle's rule allows for the weights. A
// member of a row is two arcs.
Buffer<float> ArcSteps::load_rows(const ArcPoint& point) {
  struct Values {
    double dual = 0;
    double limit = 0;
    double least = 0;
    double weight = 0;
    double arcs = 1;
  };
  const auto values_of = [&](std::uint32_t source) -> Values {
    if (source == 0) return {.dual = vast, .least = vast};  // no arc leaves the root
    const double size = std::max(layout_.sizes[source], 1U);
    if (source < point.potentials.size()) {
      const double dual = -point.potentials[source] / scale_;
      return {dual, 1, -vast, vertex_weight * growth(dual), size};
    }
    const Row& row = point.rows[source - point.potentials.size()];
    const double dual = row.multiplier / scale_;
    return {dual, static_cast<double>(row.limit), 0,
            row_weight * growth(dual) * std::sqrt(usual_row_size / size), 2 * size};
  };
  const std::size_t room = layout_.row_room();
  Buffer<float> weights(2 * room);
  for_each_index(loop_, room, [&](std::size_t row) {
    const auto [dual, limit, least, weight, arcs] =
        row < layout_.sources.size() ? values_of(layout_.sources[row]) : Values();
    RowSlice& slice = rows_[row / lanes];
    slice.anchor[row % lanes] = duals_[row] = static_cast<float>(dual);
    slice.limit[row % lanes] = static_cast<float>(limit);
    slice.least[row % lanes] = static_cast<float>(least);
    slice.step[row % lanes] = static_cast<float>(weight / arcs);
    duals_[room + row] = -duals_[row];
    weights[row] = weights[room + row] = static_cast<float>(weight);
  });
  return weights;
}

void ArcSteps::load_columns(const Graph& graph, std::span<const Cost> costs, const ArcPoint& point,
                            std::span<const float> weights) {
  for_blocks(loop_, columns_.size(), light_block / lanes, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      ColumnSlice& slice = columns_[i] = {};
      const Floats loads = layout_.column_lists.sums(i, weights.data());
      for (std::size_t lane = 0; lane < lanes && i * lanes + lane < layout_.edges.size(); ++lane) {
        const EdgeId edge = layout_.edges[i * lanes + lane];
        const std::array ends{layout_.row_of[graph.ends[edge].u], layout_.row_of[graph.ends[edge].v]};
        for (const std::size_t arc : {0, 1}) {
          slice.arcs[arc][lane] = slice.anchors[arc][lane] = point.arcs[edge][arc];
          slice.ends[arc][lane] = ends[arc];
        }
        slice.cost[lane] = static_cast<float>(static_cast<double>(costs[edge]) / scale_);
        slice.step[lane] = 1 / (loads[lane] + std::max(weights[ends[0]], weights[ends[1]]));
      }
    }
  });
}

void ArcSteps::iterate(unsigned steps, Simd simd, Budget& budget) {
  // A slice takes about as long as so many gathers, besides its lists.
  const std::size_t column_gathers = layout_.column_lists.row_count() + 6 * columns_.size();
  const std::size_t row_gathers = layout_.row_lists.row_count() + 2 * rows_.size();
  const auto sweep = [&](std::size_t slices, std::size_t gathers, const auto& move) {
    for_blocks(loop_, slices, 1 + gathers_per_task * slices / gathers,
               [&](std::size_t begin, std::size_t end) {
                 [[maybe_unused]] const FlushSubnormals flush;
                 with_simd(simd, [&](auto) { move(begin, end); });
               });
  };
  bool last = false;
  for (unsigned step = 1; !last; ++step) {
    last = budget.poll(1 + lanes * (column_gathers + row_gathers) / entries_per_work) || step >= steps;
    const float pull = 1 / (static_cast<float>(step) + anchor_lag);
    sweep(columns_.size(), column_gathers,
          [&](std::size_t begin, std::size_t end) { move_columns(begin, end, pull, last); });
    sweep(rows_.size(), row_gathers,
          [&](std::size_t begin, std::size_t end) { move_rows(begin, end, pull, last); });
  }
}

// The last step is a plain one, since a reflected point may lie outside the bounds.
[[gnu::always_inline]] inline void ArcSteps::move_columns(std::size_t begin, std::size_t end, float pull,
                                                          bool last) {
  const std::size_t room = layout_.column_room();
  for (std::size_t i = begin; i < end; ++i) {
    ColumnSlice& slice = columns_[i];
    const Floats cost = load(slice.cost.data()) + layout_.column_lists.sums(i, duals_.data());
    const Floats step = load(slice.step.data());
    const std::array old{load(slice.arcs[0].data()), load(slice.arcs[1].data())};
    std::array next{old[0] - step * (cost + gather(duals_.data(), slice.ends[0].data())),
                    old[1] - step * (cost + gather(duals_.data(), slice.ends[1].data()))};
    project_on_triangle(next[0], next[1]);
    const std::array far{2 * next[0] - old[0], 2 * next[1] - old[1]};
    save(&reflected_[i * lanes], far[0] + far[1]);
    save(&reflected_[room + i * lanes], -(far[0] + far[1]));
    for (const std::size_t arc : {0, 1}) {
      save(&reflected_[(ArcLayout::first_arc + arc) * room + i * lanes], far[arc]);
      save(slice.arcs[arc].data(),
           last ? next[arc] : far[arc] + pull * (load(slice.anchors[arc].data()) - far[arc]));
    }
  }
}

[[gnu::always_inline]] inline void ArcSteps::move_rows(std::size_t begin, std::size_t end, float pull,
                                                       bool last) {
  const std::size_t room = layout_.row_room();
  for (std::size_t i = begin; i < end; ++i) {
    const RowSlice& slice = rows_[i];
    const Floats old = load(&duals_[i * lanes]);
    const Floats least = load(slice.least.data());
    Floats next = old + load(slice.step.data()) *
                            (layout_.row_lists.sums(i, reflected_.data()) - load(slice.limit.data()));
    next = next > least ? next : least;
    if (!last) {
      const Floats far = 2 * next - old;
      next = far + pull * (load(slice.anchor.data()) - far);
    }
    save(&duals_[i * lanes], next);
    save(&duals_[room + i * lanes], -next);
  }
}

void ArcSteps::store(ArcPoint& point) const {
  for_each_index(loop_, layout_.edges.size(), [&](std::size_t column) {
    const auto& arcs = columns_[column / lanes].arcs;
    const auto [a, b] =
        point.arcs[layout_.edges[column]] = {arcs[0][column % lanes], arcs[1][column % lanes]};
    point.x[layout_.edges[column]] = std::min(a + b, 1.0F);
  });
  for_each_index(loop_, layout_.sources.size(), [&](std::size_t row) {
    const double dual = std::clamp(duals_[row] * scale_, -largest_multiplier, largest_multiplier);
    if (const std::size_t source = layout_.sources[row]; source >= point.potentials.size()) {
      point.rows[source - point.potentials.size()].multiplier = dual;
    } else if (source != 0) {
      point.potentials[source] = -dual;
    }
  });
}

}  // namespace stabletree
