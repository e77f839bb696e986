#include "core/certificate/check/conflicts.hpp"

#include <array>
#include <bit>
#include <utility>

namespace stabletree::check {
namespace {

// The matrix then takes 32 MB.
constexpr std::size_t most_matrix_edges = 16'384;
// Those of all parts then take 256 bytes an edge.
constexpr std::size_t most_part_matrix_edges = 2'048;
// This caps the depth of `largest_stable_set`, and its calls at a few hundred thousand.
constexpr std::size_t most_members = 32;

using Mask = std::uint32_t;
using Neighbours = std::array<Mask, most_members>;

// Some largest set holds any member with at most one neighbour. Failing that, try the busiest both ways.
Index largest_stable_set(const Neighbours& neighbours, Mask members) {  // NOLINT(misc-no-recursion)
  if (members == 0) return 0;
  int pick = 0;
  int degree = 0;
  for (Mask rest = members; rest != 0; rest &= rest - 1) {
    const int member = std::countr_zero(rest);
    const int count = std::popcount(neighbours[member] & members);
    if (count > 1 && count <= degree) continue;
    pick = member;
    degree = count;
    if (degree <= 1) break;
  }
  const Mask others = members & ~(Mask{1} << pick);
  const Index with = 1 + largest_stable_set(neighbours, others & ~neighbours[pick]);
  return degree <= 1 ? with : std::max(with, largest_stable_set(neighbours, others));
}

}  // namespace

Conflicts::Conflicts(const Instance& instance, bool part) : lists_(instance.edges.size()) {
  const std::size_t size = lists_.size();
  if (size <= (part ? most_part_matrix_edges : most_matrix_edges)) matrix_.resize(size * size);
  for (const auto [a, b] : instance.conflicts) {
    if (a == b) continue;
    lists_[a].push_back(b);
    lists_[b].push_back(a);
    if (!matrix_.empty()) matrix_[a * size + b] = matrix_[b * size + a] = true;
  }
  for (std::vector<Index>& list : lists_) {
    std::ranges::sort(list);
    list.erase(std::unique(list.begin(), list.end()), list.end());
  }
}

void Conflicts::set(const Implied& conflict, bool present) {
  for (const auto& [a, b] : {std::pair(conflict.a, conflict.b), std::pair(conflict.b, conflict.a)}) {
    const auto place = std::ranges::lower_bound(lists_[a], b);
    if (present) {
      lists_[a].insert(place, b);
    } else {
      lists_[a].erase(place);
    }
    if (!matrix_.empty()) matrix_[a * lists_.size() + b] = present;
  }
}

Conflicts::Version Conflicts::imply(Index a, Index b) {
  if (adjacent(a, b)) return current_;
  versions_.push_back({a, b, current_});
  set(versions_.back(), true);
  return current_ = versions_.size() - 1;
}

// Versions form a tree in which each is numbered after its parent. Undo up to the fork, then redo.
void Conflicts::switch_to(Version version) {
  std::vector<Version> missing;
  for (Version wanted = version; wanted != current_;) {
    if (current_ > wanted) {
      set(versions_[current_], false);
      current_ = versions_[current_].before;
    } else {
      missing.push_back(std::exchange(wanted, versions_[wanted].before));
    }
  }
  for (const Version next : missing) set(versions_[next], true);
  current_ = version;
}

bool Conflicts::is_clique(std::span<const Index> members) const {
  for (std::size_t i = 0; i < members.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (!adjacent(members[i], members[j])) return false;
    }
  }
  return true;
}

// A repeated member is not its own neighbour, so a stable set counts it twice, as the row does.
bool Conflicts::rank_is_within(std::span<const Index> members, Index limit) const {
  if (limit == 1) return is_clique(members);
  if (members.size() > most_members) return false;
  Neighbours neighbours{};
  Mask all = 0;
  for (std::size_t i = 0; i < members.size(); ++i) {
    all |= Mask{1} << i;
    for (std::size_t j = 0; j < i; ++j) {
      const Mask bit = adjacent(members[i], members[j]) ? 1 : 0;
      neighbours[i] |= bit << j;
      neighbours[j] |= bit << i;
    }
  }
  return largest_stable_set(neighbours, all) <= limit;
}

}  // namespace stabletree::check
