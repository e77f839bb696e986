#include "core/proof/proof.hpp"

#include <algorithm>

#include "core/proof/encoding.hpp"

namespace stabletree {

StepId Proof::write_step(StepId parent, std::optional<Decision> decision, const Evidence* evidence,
                         bool trunk) const {
  if (sink_ == nullptr) return 0;
  const StepId step = sink_->next_step();
  std::string record(1, trunk ? 'T' : 'S');
  put(record, step);
  put(record, parent);
  put(record, decision ? static_cast<unsigned>(decision->side) : 0);
  if (decision) put(record, lift(decision->edge));
  put(record, evidence != nullptr ? 1 : 0);
  if (evidence != nullptr) {
    const std::vector<Cost>& multipliers = evidence->pricing.multipliers;
    put_signed(record, evidence->threshold + offset_);
    put(record, std::count_if(multipliers.begin(), multipliers.end(), [](Cost value) { return value > 0; }));
    for (std::size_t i = 0; i < multipliers.size(); ++i) {
      if (multipliers[i] == 0) continue;
      const Row& row = evidence->rows[i];
      put(record, multipliers[i]);
      put(record, row.limit);
      put(record, row.size);
      for (const EdgeId edge : evidence->rows.members(row)) {
        put(record, lift(evidence->source.empty() ? edge : evidence->source[edge]));
      }
    }
  }
  sink_->write(record);
  return step;
}

StepId Proof::step(StepId parent, std::optional<Decision> decision, const Evidence* evidence) const {
  return write_step(parent, decision, evidence, false);
}

void Proof::advance(std::optional<Decision> decision, const Evidence* evidence) {
  trunk_ = write_step(trunk_, decision, evidence, true);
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
