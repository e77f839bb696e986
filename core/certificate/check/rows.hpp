// Evidence from rank inequalities and cuts. A tree y of the state meets each, so for a multiplier u ≥ 0,
// adding u·(left side at y − limit) to its cost never raises it.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "core/certificate/check/conflicts.hpp"
#include "core/certificate/check/cuts.hpp"
#include "core/certificate/check/input.hpp"
#include "core/certificate/check/state.hpp"
#include "core/certificate/check/transcript.hpp"

namespace stabletree::check {

class RowEvidence {
 public:
  /// The instance or the part that a step is about.
  struct Context {
    const EdgeNames& names;
    std::size_t number;  ///< No two have the same.
    const Conflicts& conflicts;
    const Cuts& cuts;
  };

  explicit RowEvidence(std::size_t edge_count) : edge_count_(edge_count) {}

  /// A record that adds rows to a table.
  void read_table(Input& input);

  /// Evidence that lists its rows, and evidence that names rows of a table, and cuts.
  void read_listed(Input& input);
  void read_named(Input& input);

  /// Prices that exceed the objective for no tree of the state, which lies below the ledger's entry `parent`.
  /// Rejects a false row.
  Prices relax(const Prices& objective, const State& state, const Context& context, std::size_t parent);

  /// Copies that evidence to a step of the transcript. `scope` is the context's number.
  void transcribe(std::size_t scope, Transcript& transcript, Transcript::Step& step);

 private:
  struct Row {
    Index limit;
    Index size;
    std::size_t begin;
    std::optional<std::pair<std::size_t, Conflicts::Version>> verified{};  // in which context
    std::optional<Index> transcribed{};
  };

  struct Table {
    std::vector<Row> rows;
    std::vector<Index> members;
  };

  void read_row(Input& input, Table& table) const;

  std::size_t edge_count_;
  std::map<std::uint64_t, Table> tables_;
  Table listed_;
  Table* table_ = &listed_;                     // of the last evidence,
  std::vector<std::pair<Index, Number>> rows_;  // whose rows and cuts these are, with their multipliers
  std::vector<std::pair<std::uint64_t, Number>> cuts_;
};

}  // namespace stabletree::check
