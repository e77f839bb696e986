#include "parallel/run/verdict.hpp"

#include <algorithm>
#include <cmath>

#include "parallel/run/infeasibility.hpp"

namespace stabletree {
namespace {

std::vector<std::uint32_t> ascending(const Subject& subject, std::span<const EdgeId> edges) {
  std::vector<bool> chosen(subject.problem.edge_count());
  for (const EdgeId edge : edges) chosen[edge] = true;
  return collect<std::uint32_t>(subject.loop, chosen.size(), [&](std::size_t edge, auto& out) {
    if (chosen[edge]) out.push_back(static_cast<std::uint32_t>(edge));
  });
}

std::optional<std::string> closing_note(Status status, const Incumbent& best, const Instance& instance) {
  if (status == Status::infeasible) return short_reason(instance, best.subject().problem);
  if (status != Status::bounded || best.tree() == nullptr) return std::nullopt;
  if (best.closed() && best.subject().scale->outdated())
    return "The checkpoint has version 1, which rounded the weights. Solve without it to keep all their "
           "digits.";
  if (best.closed())
    return "The tree is optimal for the digits that were kept, but some of its weights have more than 19 "
           "significant digits, so the bounds allow for the rest.";
  if (best.tied())
    return "The weights span more digits than the engine's integers hold. The tree is optimal for the "
           "rounded weights, but the run ended before it had compared all near ties exactly.";
  return std::nullopt;
}

}  // namespace

Result bounds_of(const Incumbent& best) {
  Result result;
  if (best.tree() == nullptr && best.closed()) {
    result.status = Status::infeasible;
    return result;
  }
  result.dual_value = best.subject().scale->total(best.bound());
  result.lower_bound = best.subject().scale->total(best.rounded_bound());
  if (best.tree() == nullptr || std::isinf(best.tree_weight().most)) return result;
  const Scale::Weight& weight = best.tree_weight();
  result.upper_bound = weight.most;
  result.dual_value =
      best.bound() >= best.cutoff() ? weight.least : std::min(*result.dual_value, weight.least);
  result.lower_bound = best.closed() ? weight.least : std::min(*result.lower_bound, weight.least);
  const double distance = *result.upper_bound - *result.lower_bound;
  result.gap =
      distance > 0 ? distance / std::max(std::abs(*result.upper_bound), std::abs(*result.lower_bound)) : 0;
  if (best.closed() && weight.certain) result.status = Status::optimal;
  return result;
}

void complete(Result& result, const Incumbent& best, const Instance& instance) {
  const Subject& subject = best.subject();
  if (best.tree() != nullptr && std::isinf(best.tree_weight().most))
    throw Error("the best tree weighs more than a double can hold; divide the weights by a power of ten");
  if (best.tree() != nullptr) result.tree = ascending(subject, *best.tree());
  if (best.nearest() != nullptr) {
    result.nearest = {best.nearest_conflicts(), subject.scale->weight(*best.nearest()).most,
                      ascending(subject, *best.nearest()),
                      subject.problem.conflicts.pairs_within(*best.nearest())};
    std::ranges::stable_sort(result.nearest->violated, {}, &Conflict::first);
  }
  result.multipliers = subject.scale->export_multipliers(best.multipliers(), subject.loop);
  if (auto note = closing_note(result.status, best, instance)) result.notes.push_back(std::move(*note));
}

}  // namespace stabletree
