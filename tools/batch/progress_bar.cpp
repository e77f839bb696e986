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

void ProgressBar::advance(const Row& row, bool resumed) {
  ++done_;
  if (redrawn_) print_log(erase_line);
  if (!row.error.empty()) print_log(fmt::format("stabletree: {}\n", row.error));
  if (quiet_) return;
  // The name is cut, because a line that wraps cannot be redrawn.
  print_log(fmt::format("{} {:.28}: {}{}{}", bar(), row.instance, row.status, resumed ? " (resumed)" : "",
                        redrawn_ ? "" : "\n"));
}

std::string ProgressBar::bar() const {
  return fmt::format("[{:.<{}}] {}/{}", std::string(bar_width * done_ / total_, '#'), bar_width, done_,
                     total_);
}

}  // namespace stabletree::cli
