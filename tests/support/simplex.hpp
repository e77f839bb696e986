#pragma once

#include <optional>
#include <vector>

#include "core/model/problem.hpp"

namespace stabletree::test {

/// ζ in units of `problem.unit`: the lightest point that is a mixture of spanning trees and also one of
/// stable sets, by a textbook simplex over all of them. Unset if there is no such point.
std::optional<double> zeta_by_enumeration(const Problem& problem);

}  // namespace stabletree::test
