#pragma once

#include "stabletree/instance.hpp"
#include "stabletree/result.hpp"
#include "tools/program/options/run_options.hpp"

namespace stabletree::cli {

using Engine = std::function<Result(const Instance&, const Options&)>;

struct FinishedRun {
  Instance instance;  ///< Without vertices if a limit or signal came before its end.
  Result result;
};

/// Reads the request's files and runs the engine under `options`. Reading counts in the time limit and in
/// every time that is reported. Throws `Error`.
FinishedRun read_and_run(const RunRequest& request, Options options, const Engine& engine);

/// The whole life of `bound` or `solve`: signals, reading, the engine under its log, and the outputs.
/// `method` is what the result calls the engine. Throws `Error`.
ExitCode run_on_file(const RunRequest& request, std::string_view method, const Engine& engine);

}  // namespace stabletree::cli
