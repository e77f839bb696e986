#include "core/rows/cliques.hpp"

#include <algorithm>

namespace stabletree {
namespace {

constexpr double least_support = 1e-9;
// A clique whose two heaviest members carry less needs seven or more to be violated.
constexpr double least_seed = 0.3;
// To grow a clique takes time quadratic in its size.
constexpr std::size_t most_regrown_size = 64;
// On adjacency lists it is grown among this many neighbours at most, which keeps the work for a hub linear.
constexpr std::size_t most_candidates = 256;

}  // namespace

double grow_clique(const ConflictGraph& conflicts, std::span<const double> x, std::vector<EdgeId>& members,
                   std::size_t& steps) {
  std::sort(members.begin() + 1, members.end(),
            [&](EdgeId a, EdgeId b) { return std::pair(x[a], a) > std::pair(x[b], b); });
  const std::size_t candidates = std::min(members.size(), most_candidates);
  std::size_t size = 1;
  double load = x[members[0]];
  for (std::size_t i = 1; i < candidates; ++i) {
    const EdgeId other = members[i];
    const auto clashes = [&](EdgeId member) { return conflicts.adjacent(member, other); };
    if (!std::ranges::all_of(std::span(members).subspan(1, size - 1), clashes)) continue;
    members[size++] = other;
    load += x[other];
  }
  members.resize(size);
  steps += 4 * candidates * (size + 2);
  return load;
}

void complete_clique(const ConflictGraph& conflicts, std::vector<EdgeId>& clique, std::size_t& steps) {
  const auto first = conflicts.neighbours(clique[0]);
  std::vector common(first.begin(), first.end());
  for (std::size_t i = 1; !common.empty(); ++i) {
    if (i == clique.size()) clique.push_back(common.back());
    const auto others = conflicts.neighbours(clique[i]);
    auto next = others.begin();
    steps += common.size() + others.size();
    std::erase_if(common, [&](EdgeId edge) {
      while (next != others.end() && *next < edge) ++next;
      return next == others.end() || *next != edge;
    });
  }
}

void CliqueSeparator::scan(const InducedConflicts& conflicts, std::span<const double> x) {
  support_.assign(conflicts.free.size(), 0);
  pairs_.clear();
  with_simd(simd_, [&](auto) {
    for (const EdgeId edge : Ids<EdgeId>(x.size())) {
      if (x[edge] <= least_support) continue;
      bits::for_each_common(conflicts.matrix.neighbours(conflicts.source[edge]), support_,
                            [&](EdgeId neighbour) {
                              const EdgeId other = conflicts.local[neighbour];
                              pairs_.push_back(x[edge] > x[other] ? Pair{edge, other} : Pair{other, edge});
                            });
      bits::insert(support_, conflicts.source[edge]);
    }
  });
}

// Appends common neighbours from `candidates_` to `members_` and returns their weight. Gives up, with minus
// infinity, on meeting one heavier than `heaviest`: that clique belongs to another pair.
double CliqueSeparator::grow(const InducedConflicts& conflicts, std::span<const double> x, double heaviest) {
  double weight = 0;
  EdgeId best = no_edge;
  do {
    double best_x = -1;
    bits::for_each(candidates_, [&](EdgeId candidate) {
      const double value = x[conflicts.local[candidate]];
      best = value > best_x ? candidate : best;
      best_x = std::max(best_x, value);
    });
    if (best_x > heaviest) return -std::numeric_limits<double>::infinity();
    members_.push_back(conflicts.local[best]);
    weight += best_x;
  } while (bits::intersect(candidates_, candidates_, conflicts.matrix.neighbours(best)));
  return weight;
}

std::size_t CliqueSeparator::try_large_cliques(const InducedConflicts& conflicts, std::span<const double> x,
                                               double violation) {
  settled_.clear();
  std::size_t steps = 0;
  for (const std::vector<EdgeId>& clique : conflicts.matrix.large_cliques().all()) {
    const auto begin = static_cast<std::uint32_t>(members_.size());
    double weight = 0;
    for (const EdgeId edge : clique) {
      if (bits::contains(conflicts.free, edge)) weight += x[members_.emplace_back(conflicts.local[edge])];
    }
    const auto size = static_cast<std::uint32_t>(members_.size()) - begin;
    const bool violated = weight > 1 + violation && size > 1;
    violated ? found_.push_back({weight, begin, size}) : members_.resize(begin);
    settled_.push_back(violated || size > most_regrown_size);
    steps += clique.size();
  }
  return steps;
}

std::size_t CliqueSeparator::separate(const InducedConflicts& conflicts, std::span<const double> x,
                                      double violation, std::size_t most, Rows& rows) {
  candidates_.resize(conflicts.free.size());
  found_.clear();
  members_.clear();
  const auto neighbours = [&](EdgeId edge) { return conflicts.matrix.neighbours(conflicts.source[edge]); };
  const auto is_settled = [&](EdgeId a, EdgeId b) {
    const auto home = conflicts.matrix.large_cliques().shared_home(conflicts.source[a], conflicts.source[b]);
    return home != LargeCliques::none && settled_[home];
  };
  std::size_t steps = pairs_.size() + try_large_cliques(conflicts, x, violation);
  with_simd(simd_, [&](auto) {
    for (const auto [a, b] : pairs_) {
      double weight = x[a] + x[b];
      if (weight < least_seed || is_settled(a, b)) continue;
      steps += 4 * candidates_.size();
      const auto begin = static_cast<std::uint32_t>(members_.size());
      bits::intersect(candidates_, neighbours(a), neighbours(b));
      if (bits::intersect(candidates_, candidates_, conflicts.free)) weight += grow(conflicts, x, x[b]);
      if (weight > 1 + violation) {
        members_.push_back(a);
        members_.push_back(b);
        found_.push_back({weight, begin, static_cast<std::uint32_t>(members_.size()) - begin});
      } else {
        members_.resize(begin);
      }
    }
  });
  if (found_.size() > most) {
    std::sort(found_.begin(), found_.end(),
              [](const Found& a, const Found& b) { return a.weight > b.weight; });
  }
  for (std::size_t i = 0; i < found_.size() && most > 0; ++i) {
    most -=
        rows.add(RowKind::conflict, std::span(members_).subspan(found_[i].begin, found_[i].size), 1) ? 1 : 0;
  }
  return steps;
}

}  // namespace stabletree
