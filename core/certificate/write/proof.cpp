#include "core/certificate/write/proof.hpp"

#include <algorithm>
#include <bit>

#include "core/certificate/write/encoding.hpp"
#include "core/certificate/write/row_table.hpp"
#include "core/certificate/write/squares.hpp"
#include "core/sat/tree_solver.hpp"

namespace stabletree {
namespace {

enum EvidenceKind : std::uint8_t { no_evidence = 0, square_evidence = 2, row_evidence = 3 };

// The kinds of row in a derivation.
constexpr unsigned code_of(RowKind kind) {
  return kind == RowKind::zero_half ? 3 : static_cast<unsigned>(kind);
}

// A table for rows that are used once.
constexpr std::uint64_t scratch_table = 0;

}  // namespace

std::string Proof::start_step(StepId step, StepId parent, std::optional<Decision> decision,
                              bool trunk) const {
  std::string record(1, trunk ? 'T' : 'S');
  put(record, step);
  put(record, parent);
  put(record, decision ? static_cast<unsigned>(decision->side) : 0);
  if (decision) put(record, lift(decision->edge));
  return record;
}

StepId Proof::write_step(StepId parent, std::optional<Decision> decision, const Evidence* evidence,
                         bool trunk) const {
  if (sink_ == nullptr) return 0;
  const StepId step = sink_->next_step();
  std::string record = start_step(step, parent, decision, trunk);
  put(record, evidence != nullptr ? row_evidence : no_evidence);
  if (evidence != nullptr) put_rows(record, *evidence);
  sink_->write(record);
  return step;
}

void Proof::lift_sorted(std::span<const EdgeId> edges, std::span<const EdgeId> source,
                        std::vector<EdgeId>& lifted) const {
  lifted.clear();
  for (const EdgeId edge : edges) lifted.push_back(lift(source.empty() ? edge : source[edge]));
  std::ranges::sort(lifted);
}

// New rows go before the step, in the same write.
void Proof::put_rows(std::string& record, const Evidence& evidence) const {
  RowTable scratch;
  RowTable& table = evidence.table != nullptr ? *evidence.table : scratch;
  if (evidence.table != nullptr && table.name == scratch_table) table.name = sink_->next_step();
  table.begin();
  std::vector<std::pair<std::uint32_t, Cost>> rows;
  std::vector<std::pair<std::uint32_t, Cost>> cuts;
  std::vector<EdgeId> members;
  std::uint64_t bits = std::uint64_t{1} << 62U;
  for (std::size_t i = 0; i < evidence.pricing.multipliers.size(); ++i) {
    const Cost multiplier = evidence.pricing.multipliers[i];
    if (multiplier == 0) continue;
    bits |= static_cast<std::uint64_t>(multiplier);
    const Row& row = evidence.rows[i];
    if (row.kind == RowKind::zero_half) {
      cuts.emplace_back(row.label, multiplier);
    } else {
      lift_sorted(evidence.rows.members(row), evidence.source, members);
      rows.emplace_back(table.position(row.limit, members), multiplier);
    }
  }
  const int shift = std::countr_zero(bits);
  put_signed(record, evidence.threshold + offset_);
  put(record, table.name);
  put(record, shift);
  for (auto* list : {&rows, &cuts}) {
    std::ranges::sort(*list);
    put(record, list->size());
    std::uint32_t last = 0;
    for (const auto& [number, multiplier] : *list) {
      put(record, number - std::exchange(last, number));
      put(record, multiplier >> shift);
    }
  }
  record.insert(0, table.record());
}

StepId Proof::step(StepId parent, std::optional<Decision> decision, const Evidence* evidence) const {
  return write_step(parent, decision, evidence, false);
}

void Proof::advance(std::optional<Decision> decision, const Evidence* evidence) {
  trunk_ = write_step(trunk_, decision, evidence, true);
}

StepId Proof::write_squares(StepId parent, const sdp::SumOfSquares& squares, const Graph& graph,
                            std::span<const EdgeId> source, Cost threshold, bool trunk) const {
  if (sink_ == nullptr) return 0;
  const StepId step = sink_->next_step();
  std::string record = start_step(step, parent, std::nullopt, trunk);
  put(record, square_evidence);
  put_signed(record, threshold + offset_);
  put_squares(record, squares, graph, source);
  sink_->write(record);
  return step;
}

StepId Proof::step(StepId parent, const sdp::SumOfSquares& squares, const Graph& graph,
                   std::span<const EdgeId> source, Cost threshold) const {
  std::vector<EdgeId> lifted;
  for (const EdgeId edge : source) lifted.push_back(lift(edge));
  return write_squares(parent, squares, graph, lifted, threshold, false);
}

void Proof::advance(const sdp::SumOfSquares& squares, const Graph& graph, Cost threshold) {
  trunk_ = write_squares(trunk_, squares, graph, source_, threshold, true);
}

std::uint32_t Proof::add_cut(StepId step, const Rows& cuts, const Row& cut, const Rows& rows,
                             std::span<const std::uint32_t> parts, std::span<const EdgeId> source) const {
  if (sink_ == nullptr) return 0;
  const auto label = static_cast<std::uint32_t>(sink_->next_step());
  std::string record = "H";
  std::vector<EdgeId> lifted;
  const auto put_edges = [&](std::span<const EdgeId> edges) {
    lift_sorted(edges, source, lifted);
    put_ascending(record, lifted);
  };
  put(record, step);
  put(record, label);
  put_signed(record, cut.limit);
  put_edges(cuts.added(cut));
  put_edges(cuts.subtracted(cut));
  put(record, parts.size());
  for (const std::uint32_t part : parts) {
    const Row& row = rows[part];
    put(record, code_of(row.kind));
    put(record, row.kind == RowKind::zero_half ? row.label : static_cast<std::uint32_t>(row.limit));
    if (row.kind != RowKind::zero_half) put_edges(rows.members(row));
  }
  sink_->write(record);
  return label;
}

void Proof::close_exactly(StepId step) const {
  if (sink_ == nullptr) return;
  std::string record = "X";
  put(record, step);
  sink_->write(record);
}

void Proof::refute(const sat::TreeSolver& solver) const {
  if (sink_ == nullptr) return;
  const sat::Minor& minor = solver.minor();
  std::string record = "U";
  put(record, trunk_);
  put(record, minor.graph.vertex_count);
  put(record, minor.root);
  put(record, minor.source.size());
  for (const EdgeId edge : minor.graph.edges()) {
    put(record, lift(minor.source[edge]));
    put(record, minor.graph.ends[edge].u);
    put(record, minor.graph.ends[edge].v);
  }
  put(record, solver.formula().cuts().size());
  for (const auto& set : solver.formula().cuts()) put_ascending(record, set);
  sink_->write(record.append(solver.clauses().proof()).append("e"));
}

void Proof::take_free_edges(std::span<const EdgeId> edges) {
  if (sink_ == nullptr) return;
  std::string record = "M";
  put(record, trunk_ = sink_->next_step());
  put(record, edges.size());
  for (const EdgeId edge : edges) put(record, edge);
  sink_->write(record);
}

std::vector<StepId> Proof::split(std::span<const std::vector<EdgeId>> parts) const {
  std::vector<StepId> steps(parts.size());
  if (sink_ == nullptr) return steps;
  std::string record = "P";
  put(record, trunk_);
  put(record, parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    put(record, steps[i] = sink_->next_step());
    put(record, parts[i].size());
    for (const EdgeId edge : parts[i]) put(record, lift(edge));
  }
  sink_->write(record);
  return steps;
}

void Proof::add_conflict(EdgeId a, EdgeId b) const {
  if (sink_ == nullptr) return;
  std::string record = "C";
  put(record, trunk_);
  put(record, lift(a));
  put(record, lift(b));
  sink_->write(record);
}

Proof Proof::decompose(std::span<const Cost> multipliers) const {
  if (sink_ == nullptr) return {};
  const StepId step = sink_->next_step();
  std::string record = "D";
  put(record, step);
  put(record, trunk_);
  put(record, multipliers.size());
  for (const EdgeId edge : Ids<EdgeId>(multipliers.size())) {
    put(record, lift(edge));
    put_signed(record, multipliers[edge]);
  }
  sink_->write(record);
  return {sink_, step, source_, 0};
}

}  // namespace stabletree
