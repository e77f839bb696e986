#pragma once

#include <map>

#include "tools/report/chart.hpp"

namespace stabletree::cli {

/// By setting, and then by instance.
using Scores = std::map<std::string, std::map<std::string, double>>;

/// For each setting, the share of the instances on which its score is at most x, from `start` on.
Chart distribution_chart(const Scores& scores, std::size_t instances, double start, std::string_view x_label,
                         std::string_view y_label);

}  // namespace stabletree::cli
