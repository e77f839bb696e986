#pragma once

#include "stabletree/instance.hpp"
#include "stabletree/result.hpp"
#include "tools/program/run_options.hpp"

namespace stabletree::cli {

using Engine = std::function<Result(const Instance&, const Options&)>;

/// The whole life of `bound` or `solve`: signals, reading, the engine under its log, and the outputs.
/// `method` is what the result calls the engine. Throws `Error`.
ExitCode run_on_file(const RunRequest& request, std::string_view method, const Engine& engine);

}  // namespace stabletree::cli
