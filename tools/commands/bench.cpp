#include <memory>

#include "core/io/text/words.hpp"
#include "parallel/machine/options.hpp"
#include "tools/benchmark/record_json.hpp"
#include "tools/benchmark/record_text.hpp"
#include "tools/benchmark/sweep.hpp"
#include "tools/commands/commands.hpp"
#include "tools/program/options/setters.hpp"
#include "tools/program/words/console.hpp"

namespace stabletree::cli {
namespace {

struct BenchRequest {
  SweepRequest sweep;
  bool json = false;
};

/// Repeated options add up.
Setter add_thread_counts(std::vector<unsigned>& target) {
  return [&target](std::string_view text) {
    const std::vector<std::string_view> words = split_words(text, ", ");
    if (words.empty()) reject_value(text, "a list such as 1,2,4");
    for (const std::string_view word : words)
      target.push_back(static_cast<unsigned>(parse_whole(word, 1, most_threads)));
  };
}

// Half a sweep has no score, so there is nothing to save, and a signal ends the program at once.
ExitCode bench(const BenchRequest& request) {
  const BenchmarkRecord record = run_sweep(request.sweep);
  print_result(request.json ? benchmark_json(record) : benchmark_text(record));
  return exit_success;
}

}  // namespace

Command bench_command() {
  const auto request = std::make_shared<BenchRequest>();
  return {
      .name = "bench",
      .summary = "Measure this machine; STABLETREE_SIMD=portable|avx2|avx512|neon forces a vector path",
      .examples = {"--quick", "--threads 1,16,64 --json > machine.json"},
      .options = {{"--threads", "1,2,4", "The thread counts (default: 1, 2, 4, ... and all CPUs)",
                   add_thread_counts(request->sweep.threads)},
                  {"--quick", "", "Do the same work with fewer repeats", set_flag(request->sweep.quick)},
                  {"--json", "", "Print the result as JSON, which report plots", set_flag(request->json)},
                  {"--quiet", "", "Show no progress bar", set_flag(request->sweep.quiet)}},
      .run = [request] { return bench(*request); },
  };
}

}  // namespace stabletree::cli
