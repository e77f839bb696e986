#pragma once

#include <span>
#include <string>
#include <string_view>

#include "stabletree/instance.hpp"
#include "stabletree/result.hpp"
#include "tools/program/output/history.hpp"

namespace stabletree::cli {

/// The result on one line, with its newline. An instance with no vertices is one that was not read to its
/// end. A batch adds the `options` that it ran under.
std::string result_json(const Instance& instance, std::string_view method, const Result& result,
                        std::span<const Moment> history = {}, std::string_view options = {});

/// Whether a text is such a result, of this method and these options.
bool is_result_of(std::string_view text, std::string_view method, std::string_view options);

}  // namespace stabletree::cli
