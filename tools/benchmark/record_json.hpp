#pragma once

#include <nlohmann/json_fwd.hpp>

#include "tools/benchmark/record.hpp"

namespace stabletree::cli {

/// On one line, with its newline.
std::string benchmark_json(const BenchmarkRecord& record);

/// Whether the object is meant as a benchmark, and not as the result of a run.
bool is_benchmark(const nlohmann::json& json);

/// Throws `Error` or the JSON library's exceptions.
BenchmarkRecord parse_benchmark(const nlohmann::json& json);

}  // namespace stabletree::cli
