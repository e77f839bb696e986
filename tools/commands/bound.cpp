#include <memory>

#include "stabletree/stabletree.hpp"
#include "tools/commands/commands.hpp"
#include "tools/program/single_run.hpp"
#include "tools/program/words/names.hpp"

namespace stabletree::cli {

Command bound_command() {
  const auto request = std::make_shared<RunRequest>();
  std::vector<Option> options;
  add_method_options(options, request->options);
  add_run_options(options, *request);
  return {
      .name = "bound",
      .summary = "Prove a lower bound, and report the best tree met on the way",
      .examples = {"instances/example.gcc --time-limit 10",
                   "instances/example.gcc --method ascent --trace ascent.csv --json"},
      .options = std::move(options),
      .run = [request] { return run_on_file(*request, name_of(request->options.method, methods()), bound); },
      .configurable = true,
  };
}

}  // namespace stabletree::cli
