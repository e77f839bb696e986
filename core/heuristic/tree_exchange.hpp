#pragma once

#include "core/model/problem.hpp"
#include "core/support/budget.hpp"

namespace stabletree {

/// As many edges leave a spanning tree as enter it. Both lists are ascending.
struct TreeExchange {
  std::vector<EdgeId> leaving;
  std::vector<EdgeId> entering;
};

TreeExchange exchange_between(std::vector<EdgeId> before, std::vector<EdgeId> after);

/// Applies, in order, those that fit: they leave a spanning tree, and bring no conflict into it. They may
/// have been found for other trees. It applies fewer if the budget is cut short.
std::vector<EdgeId> apply_exchanges(const Problem& problem, std::vector<EdgeId> tree,
                                    std::span<const TreeExchange> exchanges, Budget& budget);

}  // namespace stabletree
