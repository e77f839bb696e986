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

void ProductCuts::Row::drop_idle_cuts() {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    if (cuts[i].multiplier == 0) continue;
    products[kept] = products[i];
    cuts[kept++] = cuts[i];
  }
  products.resize(kept);
  cuts.resize(kept);
}

void ProductCuts::separate(const Loop& loop, const Lifting& lifting, const Matrix<float>& moments,
                           const Abandon& abandon) {
  for_bands(loop, rows_.size(), [&](std::size_t first, std::size_t count) {
    ProductSeparator separator(problem_.graph, incidence_, lifting);
    for (std::size_t slot = std::max<std::size_t>(first, 1); slot < first + count && !abandon(); ++slot) {
      Row& row = rows_[slot];
      row.drop_idle_cuts();
      const std::size_t most = row.cuts.size() + new_cuts_per_row;
      for (const auto& [violation, product] : separator.run(static_cast<Slot>(slot), moments[slot])) {
        if (std::ranges::find(row.products, product) == row.products.end()) row.add(product, 0);
        if (row.cuts.size() == most) break;
      }
    }
  });
}

void ProductCuts::rebuild(const Loop& loop, const Lifting& lifting, float factor, Matrix<float>& forces) {
  incidence_.build(problem_.graph, lifting.edges());
  rows_.resize(lifting.order());
  forces.reset(loop, lifting.order(), lifting.order());
  for_bands(loop, lifting.order(), [&](std::size_t first, std::size_t count) {
    for (std::size_t slot = first; slot < first + count; ++slot) {
      Row& row = rows_[slot];
      row.members.clear();
      row.force_on_x = 0;
      // Every cut of the row moves x_e, and none sees the others' moves until the turn is over.
      const float crowding = static_cast<float>(row.cuts.size()) * lifting.mobility();
      for (std::size_t i = 0; i < row.cuts.size(); ++i) {
        const Product& product = row.products[i];
        Cut& cut = row.cuts[i];
        cut.multiplier *= factor;
        cut.sign = static_cast<float>(product.sign());
        const float force = cut.sign * cut.multiplier;
        cut.level = static_cast<float>(product.level());
        const std::size_t begin = row.members.size();
        product.for_each_member(problem_.graph, incidence_, [&](EdgeId edge) {
          const Slot member = lifting.slot(edge);
          if (member == slot) cut.level -= 1;
          if (member == slot || lifting.conflict(slot, member)) return;
          row.members.push_back(member);
          forces[slot][member] += force;
        });
        row.force_on_x -= force * cut.level;
        const float curvature =
            crowding * std::max(cut.level, 1.0F) + static_cast<float>(row.members.size() - begin);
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
  std::size_t begin = 0;
  for (Cut& cut : row.cuts) {
    const auto members = std::span(row.members).subspan(begin, cut.end - begin);
    begin = cut.end;
    float excess = -x * cut.level;
    for (const Slot member : members) excess += std::max(point[member] + force[member], 0.0F);
    const float change = std::max(-cut.sign * excess * cut.step, -cut.multiplier);
    if (change == 0) continue;
    cut.multiplier += change;
    row.force_on_x -= cut.sign * change * cut.level;
    for (const Slot member : members) force[member] += cut.sign * change;
  }
}

std::vector<float> ProductCuts::pulls(const Loop& loop, const Lifting& lifting) const {
  struct Pull {
    const Product* product;
    Slot slot;
    float multiplier;
  };
  std::vector<std::vector<Pull>> at_vertex(problem_.graph.vertex_count);
  for_each([&](const Product& product, const Cut& cut) {
    if (cut.multiplier == 0) return;
    for (const VertexId vertex : product.cover())
      at_vertex[vertex].push_back({&product, lifting.slot(product.edge), cut.multiplier});
  });
  std::vector<float> pulls(problem_.edge_count());
  for_bands(
      loop, pulls.size(),
      [&](std::size_t first, std::size_t count) {
        std::vector<float> by_slot(lifting.order());
        std::vector<float> forces;
        for (std::size_t edge = first; edge < first + count; ++edge) {
          const auto for_each_product = [&, ends = problem_.graph.ends[edge]](const auto& visit) {
            for (const VertexId end : {ends.u, ends.v}) {
              for (const Pull& pull : at_vertex[end]) {
                if (pull.product->counts_at(end, ends)) visit(by_slot[pull.slot], pull.multiplier);
              }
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
