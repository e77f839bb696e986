#include "tools/batch/progress_bar.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "tools/program/words/console.hpp"

namespace stabletree::cli {
namespace {

constexpr std::size_t bar_width = 20;
constexpr std::string_view erase_line = "\r\x1B[K";

}  // namespace

ProgressBar::ProgressBar(std::size_t total, bool quiet)
    : total_(total), quiet_(quiet), redrawn_(!quiet && total > 0 && ::isatty(STDERR_FILENO) == 1) {
  if (redrawn_) print_log(bar());
}

ProgressBar::~ProgressBar() {
  if (redrawn_) print_log(erase_line);
}

void ProgressBar::advance(std::string_view name, std::string_view outcome, std::string_view error) {
  ++done_;
  if (redrawn_) print_log(erase_line);
  if (!error.empty()) print_log(fmt::format("stabletree: {}\n", error));
  if (quiet_) return;
  // The name is cut, because a line that wraps cannot be redrawn.
  print_log(fmt::format("{} {:.28}: {}{}", bar(), name, outcome, redrawn_ ? "" : "\n"));
}

std::string ProgressBar::bar() const {
  return fmt::format("[{:.<{}}] {}/{}", std::string(bar_width * done_ / total_, '#'), bar_width, done_,
                     total_);
}

}  // namespace stabletree::cli
