// The words that options and results use for the library's enumerations.
#pragma once

#include <array>
#include <string_view>

#include "parallel/strategy/methods.hpp"
#include "stabletree/options.hpp"
#include "stabletree/result.hpp"

namespace stabletree::cli {

template <class Value>
struct Named {
  std::string_view name;
  Value value;
};

/// `names` is any range of entries with a name and a value.
template <class Value, class Names>
constexpr std::string_view name_of(Value value, const Names& names) {
  for (const auto& entry : names) {
    if (entry.value == value) return entry.name;
  }
  return {};
}

inline constexpr auto step_names = std::to_array<Named<StepRule>>({
    {"midpoint", StepRule::midpoint},
    {"breakpoint", StepRule::breakpoint},
    {"joint", StepRule::joint},
});

inline constexpr auto selection_names = std::to_array<Named<Selection>>({
    {"best", Selection::best},
    {"first", Selection::first},
});

inline constexpr auto status_names = std::to_array<Named<Status>>({
    {"bounded", Status::bounded},
    {"optimal", Status::optimal},
    {"infeasible", Status::infeasible},
});

inline constexpr auto stop_names = std::to_array<Named<Stop>>({
    {"converged", Stop::converged},
    {"time_limit", Stop::time_limit},
    {"work_limit", Stop::work_limit},
    {"gap_limit", Stop::gap_limit},
    {"memory_limit", Stop::memory_limit},
    {"interrupted", Stop::interrupted},
});

}  // namespace stabletree::cli
