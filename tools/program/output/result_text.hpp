#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "stabletree/instance.hpp"
#include "stabletree/result.hpp"

namespace stabletree::cli {

/// The result for people: a line for each field.
std::string result_text(const Instance& instance, std::string_view method, const Result& result);

/// "0.28%", or "-" for none.
std::string percent_text(std::optional<double> share);

/// What an explanation of so many conflicts says.
std::string explanation_text(std::size_t conflicts, bool minimal);

}  // namespace stabletree::cli
