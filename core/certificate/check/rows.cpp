#include "core/certificate/check/rows.hpp"

#include <utility>

namespace stabletree::check {
namespace {

constexpr Index largest_shift = 62;

}  // namespace

void RowEvidence::read_row(Input& input, Table& table) const {
  const Row row{input.count(), input.count(), table.members.size()};
  require(row.limit <= row.size, "a row's limit is above its size");
  table.rows.push_back(row);
  for (Index i = 0, edge = 0; i < row.size; ++i) {
    if (&table == &listed_) edge = 0;  // only a table has differences
    table.members.push_back(edge += input.below(edge_count_ - edge));
  }
}

void RowEvidence::read_table(Input& input) {
  Table& table = tables_[input.word()];
  if (input.below(2) == 1) table = {};
  for (Index count = input.count(); count > 0; --count) read_row(input, table);
}

void RowEvidence::read_listed(Input& input) {
  table_ = &(listed_ = {});
  rows_.clear();
  cuts_.clear();
  for (Index count = input.count(); count > 0; --count) {
    rows_.emplace_back(listed_.rows.size(), input.natural());
    read_row(input, listed_);
  }
}

void RowEvidence::read_named(Input& input) {
  table_ = &tables_[input.word()];
  rows_.clear();
  cuts_.clear();
  const Wide quantum = Wide{1} << input.below(largest_shift + 1);
  for (Index count = input.count(), position = 0; count > 0; --count) {
    position += input.below(table_->rows.size() - position);
    rows_.emplace_back(position, narrow(input.natural() * quantum));
  }
  std::uint64_t label = 0;
  for (Index count = input.count(); count > 0; --count) {
    label += input.word();
    cuts_.emplace_back(label, narrow(input.natural() * quantum));
  }
}

Prices RowEvidence::relax(const Prices& objective, const State& state, const Context& context,
                          std::size_t parent) {
  const auto& [names, number, conflicts, cuts] = context;
  std::vector<Index> members;
  std::vector<Number> costs = objective.costs;
  Wide penalty = 0;  // a sum of fewer than 2^33 numbers below 2^72
  const auto add_penalty = [&](Number multiplier, Number limit) {
    const Wide term = Wide{multiplier} * limit;
    require(-(Wide{1} << 72) < term && term < Wide{1} << 72, "a number is too large");
    penalty += term;
  };
  for (const auto& [position, multiplier] : rows_) {
    Row& row = table_->rows[position];
    members.clear();
    for (const Index edge : std::span(table_->members).subspan(row.begin, row.size))
      members.push_back(names.local(edge));
    if (const std::pair now(number, conflicts.version()); std::exchange(row.verified, now) != now)
      require(conflicts.rank_is_within(members, row.limit), "a row does not follow from the conflicts");
    for (const Index edge : members) costs[edge] = narrow(Wide{costs[edge]} + multiplier);
    add_penalty(multiplier, row.limit);
  }
  for (const auto& [label, multiplier] : cuts_) {
    const Inequality& cut = cuts.find(label, parent);
    for (const auto [edge, sign] : cut.terms)
      costs[edge] = narrow(Wide{costs[edge]} + Wide{sign} * multiplier);
    add_penalty(multiplier, cut.limit);
  }
  return {objective.bases, std::move(costs), -penalty, state};
}

void RowEvidence::transcribe(std::size_t scope, Transcript& transcript, Transcript::Step& step) {
  step.kind = Transcript::Kind::rows;
  step.rows.reserve(rows_.size());
  for (const auto& [position, multiplier] : rows_) {
    Row& row = table_->rows[position];
    if (!row.transcribed) {
      row.transcribed = transcript.rows.size();
      const auto members = std::span(table_->members).subspan(row.begin, row.size);
      transcript.rows.push_back({{members.begin(), members.end()}, row.limit});
    }
    step.rows.emplace_back(*row.transcribed, multiplier);
  }
  for (const auto& [label, multiplier] : cuts_)
    step.cuts.emplace_back(transcript.cut_places.at({scope, label}), multiplier);
}

}  // namespace stabletree::check
