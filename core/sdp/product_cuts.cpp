#include "core/sdp/product_cuts.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/sdp/product_separator.hpp"

namespace stabletree::sdp {
namespace {

// About twice the cuts that stay active in a row, so the pool fills in a few rounds.
constexpr std::size_t new_cuts_per_row = 30;
// At 2, a step is exact if the other rows stand still, and overshoots to the mirror image if they all move
// alike.
constexpr float step_length = 1.7F;

}  // namespace

void ProductCuts::separate(const Loop& loop, const Lifting& lifting, const Matrix<float>& moments,
                           const Abandon& abandon) {
  for_bands(loop, rows_.size(), [&](std::size_t first, std::size_t count) {
    ProductSeparator separator(problem_.graph, lifting);
    for (std::size_t slot = std::max<std::size_t>(first, 1); slot < first + count && !abandon(); ++slot) {
      std::vector<Cut>& cuts = rows_[slot].cuts;
      std::erase_if(cuts, [](const Cut& cut) { return cut.multiplier == 0; });
      const std::size_t most = cuts.size() + new_cuts_per_row;
      for (const auto& [violation, product] : separator.run(static_cast<Slot>(slot), moments[slot])) {
        if (std::ranges::find(cuts, product, &Cut::product) == cuts.end())
          cuts.push_back({.product = product});
        if (cuts.size() == most) break;
      }
    }
  });
}

void ProductCuts::rebuild(const Loop& loop, const Lifting& lifting, float factor, Matrix<float>& forces) {
  Incidence incidence;
  incidence.build(problem_.graph, lifting.edges());
  rows_.resize(lifting.order());
  forces.reset(lifting.order(), lifting.order());
  for_bands(loop, lifting.order(), [&](std::size_t first, std::size_t count) {
    for (std::size_t slot = first; slot < first + count; ++slot) {
      Row& row = rows_[slot];
      row.members.clear();
      row.force_on_x = 0;
      // Every cut of the row moves x_e, and none sees the others' moves until the turn is over.
      const float crowding = static_cast<float>(row.cuts.size()) * lifting.mobility();
      for (Cut& cut : row.cuts) {
        const Product& product = cut.product;
        cut.multiplier *= factor;
        const float force = static_cast<float>(product.sign()) * cut.multiplier;
        row.force_on_x -= force;
        float curvature = crowding;
        for (const EdgeId edge : product.at_vertex() ? incidence.at(product.vertex) : product.clique()) {
          const Slot member = lifting.slot(edge);
          if (lifting.conflict(slot, member)) continue;
          row.members.push_back(member);
          forces[slot][member] += force;
          curvature += 1;
        }
        cut.end = static_cast<std::uint32_t>(row.members.size());
        cut.step = step_length / curvature;
      }
    }
  });
  size_ = 0;
  for (const Row& row : rows_) size_ += row.cuts.size();
}

void ProductCuts::project(Slot slot, float x, const float* point, float* force) {
  Row& row = rows_[slot];
  row.force_on_x = 0;
  std::size_t begin = 0;
  for (Cut& cut : row.cuts) {
    const auto members = std::span(row.members).subspan(begin, cut.end - begin);
    begin = cut.end;
    float excess = -x;
    for (const Slot member : members) excess += std::max(point[member] + force[member], 0.0F);
    const auto sign = static_cast<float>(cut.product.sign());
    const float change = std::max(-sign * excess * cut.step, -cut.multiplier);
    cut.multiplier += change;
    row.force_on_x -= sign * cut.multiplier;
    for (const Slot member : members) force[member] += sign * change;
  }
}

std::vector<float> ProductCuts::pulls(const Loop& loop, const Lifting& lifting) const {
  std::vector<std::vector<std::pair<std::size_t, float>>> at_vertex(problem_.graph.vertex_count);
  for (std::size_t slot = 1; slot < rows_.size(); ++slot) {
    for (const Cut& cut : rows_[slot].cuts) {
      if (cut.multiplier > 0 && cut.product.at_vertex())
        at_vertex[cut.product.vertex].emplace_back(slot, cut.multiplier);
    }
  }
  std::vector<float> pulls(problem_.edge_count());
  for_bands(
      loop, pulls.size(),
      [&](std::size_t first, std::size_t count) {
        std::vector<float> by_slot(lifting.order());
        std::vector<float> forces;
        for (std::size_t edge = first; edge < first + count; ++edge) {
          const auto for_each_product = [&, ends = problem_.graph.ends[edge]](const auto& visit) {
            for (const VertexId end : {ends.u, ends.v}) {
              for (const auto& [slot, multiplier] : at_vertex[end]) visit(by_slot[slot], multiplier);
            }
          };
          for_each_product([](float& force, float multiplier) { force += multiplier; });
          for (const EdgeId other : problem_.conflicts.neighbours(static_cast<EdgeId>(edge)))
            by_slot[lifting.slot(other)] = 0;
          forces.clear();
          for_each_product([&](float& force, float /*multiplier*/) {
            if (force > 0) forces.push_back(std::exchange(force, 0));
          });
          const auto end =
              forces.begin() + std::min<std::ptrdiff_t>(std::ssize(forces), problem_.tree_size() - 1);
          std::nth_element(forces.begin(), end, forces.end(), std::greater{});
          pulls[edge] = std::accumulate(forces.begin(), end, 0.0F);
        }
      },
      band_height);
  return pulls;
}

void ProductCuts::accumulate(bool restart) {
  for (Row& row : rows_) {
    for (Cut& cut : row.cuts) cut.total = cut.multiplier + (restart ? 0 : cut.total);
  }
}

}  // namespace stabletree::sdp
