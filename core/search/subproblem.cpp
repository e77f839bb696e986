#include "core/search/subproblem.hpp"

#include <algorithm>

#include "core/model/cost_spread.hpp"
#include "core/rows/zero_half.hpp"

namespace stabletree {
namespace {

// A warm start is x for each free edge, then for each row: two halves of its shape, two halves of its
// multiplier, and its members. A cut has the number of negated members and two halves of its label before
// those.
constexpr double x_scale = UINT16_MAX;
constexpr std::size_t row_header = 4;
constexpr std::size_t cut_header = 7;
// The shape has the size in its low bits, then the limit plus the largest size, then the kind.
constexpr unsigned size_bits = 14;
constexpr unsigned limit_bits = 15;
constexpr std::int32_t largest_size = (1 << size_bits) - 1;
constexpr std::uint32_t limit_mask = (1U << limit_bits) - 1;
static_assert(most_node_edges < largest_size && most_cut_members < largest_size);
static_assert(row_kinds.size() <= 1U << (32 - size_bits - limit_bits),
              "a packed row has no room for so many kinds");

std::size_t header_of(const Row& row) { return row.kind == RowKind::zero_half ? cut_header : row_header; }

std::uint32_t get_halves(const std::uint16_t* halves) { return std::uint32_t{halves[0]} << 16U | halves[1]; }

void put_halves(std::uint16_t* halves, std::uint32_t word) {
  halves[0] = static_cast<std::uint16_t>(word >> 16U);
  halves[1] = static_cast<std::uint16_t>(word);
}

}  // namespace

void Node::add_point(double factor, std::span<double> sum) const {
  const std::uint16_t* next = warm.data();
  bits::for_each(free(), [&](EdgeId edge) { sum[edge] += factor / x_scale * *next++; });
  bits::for_each(chosen(), [&](EdgeId edge) { sum[edge] += factor; });
}

bits::Set all_free(std::size_t edge_count) {
  bits::Set edges(2 * bits::words_for(edge_count));
  for (const EdgeId edge : Ids<EdgeId>(edge_count)) bits::insert(edges, edge);
  return edges;
}

Node root_node(const SearchSpace& space) {
  return {.step = space.proof.trunk(), .edges = all_free(space.costs.size()), .warm = {}};
}

bool decide(const SearchSpace& space, Decision decision, Node& node) {
  const bool in = decision.side == Fixing::in;
  if (!bits::contains(node.free(), decision.edge)) return bits::contains(node.chosen(), decision.edge) == in;
  bits::erase(node.edges, decision.edge);
  if (!in) return true;
  bits::insert(std::span(node.edges).last(node.chosen().size()), decision.edge);
  bits::for_each(space.conflicts->neighbours(decision.edge),
                 [&](EdgeId other) { bits::erase(node.edges, other); });
  std::size_t chosen = 0;
  bits::for_each(node.chosen(), [&](EdgeId) { ++chosen; });
  return chosen <= space.size;
}

void Subproblem::index(const SearchSpace& space) {
  source.clear();
  program.costs.clear();
  local.resize(space.costs.size());
  bits::for_each(free, [&](EdgeId edge) {
    local[edge] = static_cast<EdgeId>(source.size());
    source.push_back(edge);
    program.costs.push_back(space.costs[edge]);
  });
  program.x.resize(source.size());
  program.rows.clear();

  chosen_cost = 0;
  remaining = space.size;
  if (space.graph != nullptr) components_.reset(space.graph->vertex_count);
  bits::for_each(chosen, [&](EdgeId edge) {
    chosen_cost += space.costs[edge];
    --remaining;
    if (space.graph != nullptr) components_.unite(space.graph->ends[edge]);
  });
  if (space.graph == nullptr) return;
  graph.vertex_count = components_.label(labels_);
  graph.ends.clear();
  for (const EdgeId edge : source) {
    graph.ends.push_back({labels_[space.graph->ends[edge].u], labels_[space.graph->ends[edge].v]});
  }
}

void Subproblem::reset(const SearchSpace& space) {
  free.assign(space.conflicts->words(), 0);
  chosen.assign(free.size(), 0);
  for (const EdgeId edge : Ids<EdgeId>(space.costs.size())) bits::insert(free, edge);
  index(space);

  const CostSpread spread = cost_spread(program.costs, remaining);
  const auto count = static_cast<double>(std::max<std::size_t>(source.size(), 1));
  std::fill(program.x.begin(), program.x.end(), std::min(1.0, remaining / count));
  program.primal_weight = spread.deviation;
  program.rows.add(RowKind::size, source, static_cast<std::int32_t>(remaining), -spread.marginal);
}

Node Subproblem::as_origin(bool trees, double first_weight) const {
  Subproblem copy = *this;
  Rows& rows = copy.program.rows;
  if (!trees) {
    rows.retain([&](std::size_t i) { return !rows[i].traits().needs_tree; });
    rows[0].multiplier = 0;
  }
  // Near convergence the weight drifts to values that suit the last digits, but not a branch.
  copy.program.primal_weight = std::clamp(program.primal_weight, first_weight / 8, first_weight / 2);
  Node origin;
  copy.pack(std::vector(source.size(), Fixing::free), 1, origin);
  return origin;
}

void Subproblem::unpack(const SearchSpace& space, const Node& node) {
  free.assign(node.free().begin(), node.free().end());
  chosen.assign(node.chosen().begin(), node.chosen().end());
  index(space);
  program.primal_weight = node.primal_weight;
  const std::uint16_t* next = node.warm.data();
  for (double& value : program.x) value = *next++ * (1 / x_scale);
  while (next != node.warm.data() + node.warm.size()) {
    const std::uint32_t shape = get_halves(next);
    Row row{.multiplier = std::bit_cast<float>(get_halves(next + 2)),
            .limit = static_cast<std::int32_t>(shape >> size_bits & limit_mask) - largest_size,
            .kind = static_cast<RowKind>(shape >> (size_bits + limit_bits))};
    if (row.kind == RowKind::zero_half) {
      row.negated = next[row_header];
      row.label = get_halves(next + row_header + 1);
    }
    next += header_of(row);
    members_.resize(shape & largest_size);
    for (EdgeId& member : members_) member = EdgeId{*next++};
    program.rows.add(row, members_);
  }
}

// A row stays true of its free members once its limit is lowered by the members fixed in.
void Subproblem::pack(std::span<const Fixing> fixings, double slack, Node& node) {
  if (source.size() > most_node_edges)
    throw std::logic_error("stabletree has a defect: too many edges to search");
  node.semidefinite = false;
  node.edges.resize(2 * free.size());
  const std::span node_free = std::span(node.edges).first(free.size());
  const std::span node_chosen = std::span(node.edges).last(free.size());
  std::copy(free.begin(), free.end(), node_free.begin());
  std::copy(chosen.begin(), chosen.end(), node_chosen.begin());
  node.primal_weight = static_cast<float>(program.primal_weight);

  renamed_.resize(source.size());
  packed_.resize(source.size() + cut_header * program.rows.size() + program.rows.entry_count());
  std::uint16_t count = 0;
  for (const EdgeId edge : edges()) {
    if (fixings[edge] == Fixing::free) {
      renamed_[edge] = count;
      packed_[count++] =
          static_cast<std::uint16_t>(std::clamp(program.x[edge] * x_scale + 0.5, 0.0, x_scale));
    } else {
      bits::erase(node_free, source[edge]);
      if (fixings[edge] == Fixing::in) bits::insert(node_chosen, source[edge]);
    }
  }

  std::uint16_t* next = packed_.data() + count;
  for (const Row& row : program.rows) {
    if (row.multiplier == 0 && program.rows.violation(row, program.x) < -slack) continue;
    std::uint16_t* const members = next + header_of(row);
    std::int32_t size = 0;
    std::int32_t limit = row.limit;
    const auto keep_free = [&](std::span<const EdgeId> terms, int sign) {
      for (const EdgeId edge : terms) {
        members[size] = renamed_[edge];
        size += fixings[edge] == Fixing::free ? 1 : 0;
        limit -= fixings[edge] == Fixing::in ? sign : 0;
      }
      return size;
    };
    const std::int32_t added = keep_free(program.rows.added(row), 1);
    const std::int32_t negated = keep_free(program.rows.subtracted(row), -1) - added;
    if (!row.binds(limit, added, negated)) continue;
    // A limit that does not fit exceeds every size, and so does the largest that fits.
    const auto kept_limit = static_cast<std::uint32_t>(std::min(limit, largest_size) + largest_size);
    put_halves(next, (static_cast<std::uint32_t>(row.kind) << limit_bits | kept_limit) << size_bits |
                         static_cast<std::uint32_t>(size));
    put_halves(next + 2, std::bit_cast<std::uint32_t>(static_cast<float>(row.multiplier)));
    if (row.kind == RowKind::zero_half) {
      next[row_header] = static_cast<std::uint16_t>(negated);
      put_halves(next + row_header + 1, row.label);
    }
    next = members + size;
  }
  node.warm.assign(packed_.data(), next);
}

}  // namespace stabletree
