// Methods against instances, by the quality of their bounds.
#pragma once

#include <map>

#include "tools/batch/table.hpp"

namespace stabletree::cli {

/// A run, with what it shares with the others on its instance and by its method.
struct Contender {
  std::string instance;
  std::string method;
  const Row* row;
};

/// Both are in the order of their first runs. Of repeated runs, the last counts.
struct Contest {
  struct Entry {
    const Row* first;
    std::map<std::string, const Row*> runs{};  ///< By method.
    std::optional<double> best_tree{};         ///< Of any run, or of the reference.
    std::optional<double> best_bound{};        ///< Of any run.
  };

  explicit Contest(std::span<const Contender> runs);

  std::vector<std::string> methods;
  std::vector<Entry> instances;
};

/// How far a bound is below a value, relative to the larger of their sizes. Unset unless both are set.
std::optional<double> shortfall(std::optional<double> bound, std::optional<double> value);

/// A row for each instance. Each method has its unrounded bound, the gap from that to the best tree, and its
/// time. `for_programs` gives plain numbers with all their digits.
Table methods_table(std::span<const Contender> runs, bool for_programs);

}  // namespace stabletree::cli
