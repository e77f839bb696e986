#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "stabletree/instance.hpp"

namespace stabletree {

enum class Status { bounded, optimal, infeasible };

enum class Stop { converged, time_limit, work_limit, gap_limit, memory_limit, interrupted };

/// Where the time went, and what it bought.
struct Phase {
  std::string name;
  double seconds = 0;
  double bound_gain = 0;
  std::uint64_t trees = 0;  ///< How often it improved the best tree.
  double busy_cores = 1;    ///< How many threads had work, on average.
};

/// A spanning tree that holds conflicts.
struct NearTree {
  std::uint64_t conflicts = 0;  ///< How many conflicting pairs it holds.
  double weight = 0;
  std::vector<std::uint32_t> tree;   ///< Ascending positions in the instance's edge list.
  std::vector<Conflict> violated{};  ///< Those pairs, ascending.
};

/// Why an instance has no conflict-free spanning tree.
struct Explanation {
  /// These alone leave no tree. Ascending, and empty if the graph is disconnected.
  std::vector<Conflict> conflicts;
  bool minimal = false;  ///< Whether a tree exists without any one of them. Else a limit ended the search.
};

struct Result {
  Status status = Status::bounded;
  Stop stop = Stop::converged;
  std::optional<double> dual_value;   ///< The best proved value, unrounded. Unset when infeasible.
  std::optional<double> lower_bound;  ///< `dual_value` rounded up to the next cost that a tree can have.
  std::optional<double> upper_bound;  ///< The weight of `tree`.
  std::optional<double> gap;          ///< (upper - lower) / max(|upper|, |lower|).
  std::optional<std::vector<std::uint32_t>> tree;  ///< Ascending positions in the instance's edge list.
  std::vector<double> multipliers;                 ///< The best λ known, one for each edge.
  double seconds = 0;
  unsigned threads = 0;
  std::map<std::string, std::uint64_t> counters;
  std::vector<Phase> phases;
  /// What the user should know, such as an option that had no effect. Empty as a rule.
  std::vector<std::string> notes{};
  /// Without a `tree`: the spanning tree with the fewest conflicts that the run met, if the graph has one.
  std::optional<NearTree> nearest{};
  /// Set if the instance is infeasible and `Options::explain` asks for it.
  std::optional<Explanation> explanation{};
};

}  // namespace stabletree
