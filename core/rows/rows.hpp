#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "core/model/types.hpp"
#include "core/rows/row_kind.hpp"
#include "core/support/blocks.hpp"

namespace stabletree {

/// An inequality on the number of its members that are chosen, with its Lagrange multiplier. Coefficients are
/// small, so an edge is listed once for each unit of its coefficient, and the solvers need no multiplication.
struct Row {
  double multiplier = 0;  ///< On the scale of `Cost`.
  std::uint32_t begin = 0;
  std::uint32_t size = 0;
  std::int32_t limit = 0;
  RowKind kind = RowKind::conflict;
  std::uint16_t negated = 0;  ///< So many of the last members count minus one.
  std::uint32_t label = 0;    ///< Of its derivation in the certificate, if it has one.

  const RowTraits& traits() const { return row_kinds[static_cast<std::size_t>(kind)]; }

  /// Whether a row of this kind, with another limit and so many members, rules out some sets but not all.
  bool binds(std::int32_t other_limit, std::int32_t added, std::int32_t subtracted) const {
    return other_limit >= -subtracted &&
           (traits().equation() || (traits().at_least ? other_limit > 0 : other_limit < added));
  }
};

struct PricedPair {
  EdgeId a;
  EdgeId b;
  double multiplier;
};

/// A list of distinct rows. Clearing keeps the storage.
class Rows {
 public:
  void clear();

  /// Adds the row, or adds the multiplier to an equal one. Returns whether the row was new.
  bool add(RowKind kind, std::span<const EdgeId> members, std::int32_t limit, double multiplier = 0) {
    return add({.multiplier = multiplier, .limit = limit, .kind = kind}, members);
  }

  /// The same for a row that is like `model` in all but its members.
  bool add(const Row& model, std::span<const EdgeId> members);

  /// Adds the row even if an equal one is there.
  void append(const Row& model, std::span<const EdgeId> members);

  /// Replaces all rows by these distinct conflicts.
  void assign(std::span<const PricedPair> pairs, const Loop& loop);

  /// Replaces all rows by those of these lists, in order.
  void assign(std::span<const Rows> lists, const Loop& loop);

  /// A copy in which each member is `name(edge)`. No two edges may get the same name.
  template <class Name>
  Rows renamed(const Name& name, const Loop& loop = serial_loop) const {
    Rows copy;
    copy.resize(size(), entry_count(), loop);
    for_each_index(loop, size(), [&](std::size_t i) {
      const Row& row = copy.rows_[i] = rows_[i];
      for (std::uint32_t j = row.begin; j < row.begin + row.size; ++j) copy.members_[j] = name(members_[j]);
      copy.hashes_[i] = hash_of(row, copy.members(row));
    });
    return copy;
  }

  /// Keeps the rows for which `keep(index)` holds, in order.
  template <class Keep>
  void retain(const Keep& keep) {
    std::uint32_t kept = 0;
    std::uint32_t filled = 0;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (!keep(i)) continue;
      Row row = rows_[i];
      for (std::uint32_t j = 0; j < row.size; ++j) members_[filled + j] = members_[row.begin + j];
      row.begin = filled;
      filled += row.size;
      hashes_[kept] = hashes_[i];
      rows_[kept++] = row;
    }
    rows_.resize(kept);
    hashes_.resize(kept);
    members_.resize(filled);
    index_.clear();
  }

  /// Puts the longest rows first, so that a loop over members ends where the last one did, and the processor
  /// predicts it. `retain` may not follow until the next `clear`.
  void order_by_size();

  std::size_t size() const { return rows_.size(); }
  std::size_t entry_count() const { return members_.size(); }
  Row& operator[](std::size_t index) { return rows_[index]; }
  const Row& operator[](std::size_t index) const { return rows_[index]; }
  auto begin() { return rows_.begin(); }
  auto end() { return rows_.end(); }
  auto begin() const { return rows_.begin(); }
  auto end() const { return rows_.end(); }

  std::span<const EdgeId> members(const Row& row) const { return {members_.data() + row.begin, row.size}; }

  std::span<const EdgeId> added(const Row& row) const { return members(row).first(row.size - row.negated); }
  std::span<const EdgeId> subtracted(const Row& row) const { return members(row).last(row.negated); }

  /// Calls `visit(edge, sign)` for each member.
  template <class Visit>
  void for_each_term(const Row& row, const Visit& visit) const {
    for (const EdgeId edge : added(row)) visit(edge, 1);
    for (const EdgeId edge : subtracted(row)) visit(edge, -1);
  }

  /// How far `x` is beyond the row's limit; negative for slack.
  double violation(const Row& row, std::span<const double> x) const {
    double excess = -row.limit;
    for_each_term(row, [&](EdgeId edge, int sign) { excess += sign * x[edge]; });
    return !row.traits().at_least ? excess : row.traits().at_most ? std::abs(excess) : -excess;
  }

 private:
  static std::uint64_t hash_of(const Row& row, std::span<const EdgeId> members);
  void resize(std::size_t rows, std::size_t entries, const Loop& loop);
  void push(Row row, std::span<const EdgeId> members, std::uint64_t hash);
  void rebuild_index();
  std::uint32_t& slot(std::uint64_t hash);

  Buffer<Row> rows_;
  Buffer<Row> spare_;
  Buffer<EdgeId> members_;
  Buffer<std::uint64_t> hashes_;
  std::vector<std::uint32_t>
      index_;  // open addressing: a row's position plus one. Built when a row is added.
};

/// The rows for the edges that these fixings leave free, which are numbered in order. A row stays true of
/// them once its limit is lowered by the members fixed in. Those that can no longer bind are dropped.
Rows narrowed(const Rows& rows, std::span<const Fixing> fixings);

}  // namespace stabletree
