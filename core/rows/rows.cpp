#include "core/rows/rows.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

namespace stabletree {
namespace {

constexpr std::size_t least_slots = 1024;

std::uint64_t scramble(std::uint64_t value) {
  value = (value + 1) * 0x9e3779b97f4a7c15U;
  return (value ^ (value >> 32U)) * 0xbf58476d1ce4e5b9U;
}

}  // namespace

std::uint64_t Rows::hash_of(const Row& row, std::span<const EdgeId> members) {
  std::uint64_t hash =
      scramble(~(static_cast<std::uint64_t>(row.limit) << 8U | static_cast<unsigned>(row.kind)));
  for (const EdgeId edge : members.first(members.size() - row.negated)) hash += scramble(edge);
  for (const EdgeId edge : members.last(row.negated)) hash -= scramble(edge);
  return hash;
}

void Rows::clear() {
  // The next rows will be about as many as the last.
  index_.assign(std::max(least_slots, std::bit_ceil(4 * rows_.size())), 0);
  rows_.clear();
  members_.clear();
  hashes_.clear();
}

// Two rows with one hash count as equal. That can only lose a row, so it cannot make a bound wrong.
bool Rows::add(const Row& model, std::span<const EdgeId> members) {
  const std::uint64_t hash = hash_of(model, members);
  if (2 * rows_.size() >= index_.size()) rebuild_index();
  std::uint32_t& position = slot(hash);
  if (position != 0) {
    rows_[position - 1].multiplier += model.multiplier;
    return false;
  }
  push(model, members, hash);
  position = static_cast<std::uint32_t>(rows_.size());
  return true;
}

void Rows::append(const Row& model, std::span<const EdgeId> members) {
  push(model, members, hash_of(model, members));
  index_.clear();
}

void Rows::push(Row row, std::span<const EdgeId> members, std::uint64_t hash) {
  row.begin = static_cast<std::uint32_t>(members_.size());
  row.size = static_cast<std::uint32_t>(members.size());
  rows_.push_back(row);
  for (const EdgeId edge : members) members_.push_back(edge);
  hashes_.push_back(hash);
}

void Rows::resize(std::size_t rows, std::size_t entries, const Loop& loop) {
  resize_in_parallel(loop, rows_, rows);
  resize_in_parallel(loop, hashes_, rows);
  resize_in_parallel(loop, members_, entries);
  index_.clear();
}

void Rows::assign(std::span<const PricedPair> pairs, const Loop& loop) {
  resize(pairs.size(), 2 * pairs.size(), loop);
  for_each_index(loop, pairs.size(), [&](std::size_t i) {
    members_[2 * i] = pairs[i].a;
    members_[2 * i + 1] = pairs[i].b;
    rows_[i] = {pairs[i].multiplier, static_cast<std::uint32_t>(2 * i), 2, 1, RowKind::conflict};
    hashes_[i] = hash_of(rows_[i], members(rows_[i]));
  });
}

void Rows::assign(std::span<const Rows> lists, const Loop& loop) {
  std::vector<std::pair<std::size_t, std::size_t>> firsts(1);  // row and member
  for (const Rows& list : lists)
    firsts.emplace_back(firsts.back().first + list.size(), firsts.back().second + list.entry_count());
  resize(firsts.back().first, firsts.back().second, loop);
  loop(lists.size(), [&](std::size_t i) {
    const auto [row, member] = firsts[i];
    std::ranges::transform(lists[i].rows_, rows_.data() + row, [shift = member](Row moved) {
      moved.begin += static_cast<std::uint32_t>(shift);
      return moved;
    });
    std::ranges::copy(lists[i].hashes_, hashes_.data() + row);
    std::ranges::copy(lists[i].members_, members_.data() + member);
  });
}

void Rows::order_by_size() {
  static constexpr std::uint32_t longest = 63;
  std::array<std::uint32_t, longest + 1> next{};
  const auto group = [](const Row& row) { return longest - std::min(row.size, longest); };
  for (const Row& row : rows_) ++next[group(row)];
  std::exclusive_scan(next.begin(), next.end(), next.begin(), 0U);
  spare_.resize(rows_.size());
  for (const Row& row : rows_) spare_[next[group(row)]++] = row;
  std::swap(rows_, spare_);
}

void Rows::rebuild_index() {
  index_.assign(std::max(least_slots, std::bit_ceil(4 * rows_.size())), 0);
  for (std::uint32_t i = 0; i < rows_.size(); ++i) slot(hashes_[i]) = i + 1;
}

std::uint32_t& Rows::slot(std::uint64_t hash) {
  const std::size_t mask = index_.size() - 1;
  std::size_t place = (hash >> 32U) & mask;
  while (index_[place] != 0 && hashes_[index_[place] - 1] != hash) place = (place + 1) & mask;
  return index_[place];
}

Rows narrowed(const Rows& rows, std::span<const Fixing> fixings) {
  std::vector<EdgeId> names;
  std::uint32_t count = 0;
  for (const Fixing fixing : fixings) names.push_back(fixing == Fixing::free ? EdgeId{count++} : no_edge);
  Rows kept;
  std::vector<EdgeId> members;
  for (const Row& row : rows) {
    Row model = row;
    model.negated = 0;
    members.clear();
    rows.for_each_term(row, [&](EdgeId edge, int sign) {
      model.limit -= fixings[edge] == Fixing::in ? sign : 0;
      if (names[edge] == no_edge) return;
      members.push_back(names[edge]);
      model.negated += sign < 0 ? 1 : 0;
    });
    if (!members.empty() &&
        row.binds(model.limit, static_cast<std::int32_t>(members.size()) - model.negated, model.negated))
      kept.append(model, members);
  }
  return kept;
}

}  // namespace stabletree
