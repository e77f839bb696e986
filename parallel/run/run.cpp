#include "parallel/run/run.hpp"

#include <algorithm>

#include "parallel/checkpoint/checkpointer.hpp"

namespace stabletree {

Run Run::reduced(Reduction reduction, StepId trunk) const {
  if (reduction_) {
    for (EdgeId& edge : reduction.source) edge = reduction_->source[edge];
    reduction.forced = reduction_->lift(reduction.forced);
    reduction.offset += reduction_->offset;
  }
  Run run = *this;
  run.trunk_ = trunk;
  run.reduction_ = std::make_shared<const Reduction>(std::move(reduction));
  return run;
}

Proof Run::proof() const {
  return {sink_, trunk_, reduction_ ? std::span(reduction_->source) : std::span<const EdgeId>(), offset()};
}

bool Run::offer_tree(std::span<const EdgeId> edges) const {
  return reduction_ ? board_->offer_tree(reduction_->lift(edges)) : board_->offer_tree(edges);
}

void Run::offer_multipliers(std::span<const Cost> multipliers, Cost value) const {
  raise_bound(value);
  std::vector<Cost> lifted = board_->multipliers();
  for (const EdgeId edge : problem().edges())
    lifted[reduction_ ? reduction_->source[edge] : edge] = multipliers[edge];
  board_->offer_multipliers(std::move(lifted), value + offset());
}

void Run::report_step(Cost bound, EdgeId edge, Cost step) const {
  board_->report_step(bound + offset(), reduction_ ? reduction_->source[edge] : edge, step);
}

std::optional<std::vector<EdgeId>> Run::tree() const {
  auto tree = board_->tree();
  if (!tree || !reduction_) return tree;
  const std::vector<EdgeId>& source = reduction_->source;
  std::vector<EdgeId> kept;
  for (const EdgeId edge : *tree) {
    const auto place = std::lower_bound(source.begin(), source.end(), edge);
    if (place != source.end() && *place == edge) kept.push_back(static_cast<EdgeId>(place - source.begin()));
  }
  return kept;
}

std::optional<std::vector<Cost>> Run::given_multipliers() const {
  const std::vector<Cost>* resumed =
      checkpointer_ != nullptr ? checkpointer_->resumed_multipliers() : nullptr;
  if (resumed == nullptr && options_->multipliers.empty()) return std::nullopt;
  std::vector<Cost> values =
      resumed != nullptr ? *resumed : board_->scale().import_multipliers(options_->multipliers);
  if (!reduction_) return values;
  for (const EdgeId edge : problem().edges()) values[edge] = values[reduction_->source[edge]];
  values.resize(problem().edge_count());
  return values;
}

}  // namespace stabletree
