#include "core/io/text/line_blocks.hpp"

#include <algorithm>
#include <utility>

#include "stabletree/instance.hpp"

namespace stabletree {
namespace {

// Batches double up to this many blocks, 32 MB. Reading is serial, and this is as far as it can run ahead of
// parsing.
constexpr std::size_t largest_batch = 512;

}  // namespace

LineBlocks::LineBlocks(LineReader& lines, bool with_present_line, const Loop& loop)
    : lines_(lines), loop_(loop), line_(lines.line() - (with_present_line ? 1 : 0)) {
  if (auto block = lines_.split_off(with_present_line)) ahead_.push_back(std::move(*block));
}

void LineBlocks::read_ahead() {
  if (std::exchange(has_read_ahead_, true)) return;
  batch_size_ = std::min(2 * batch_size_, largest_batch);
  while (ahead_.size() < batch_size_) {
    auto block = lines_.split_off(false);
    if (!block) break;
    ahead_.push_back(std::move(*block));
  }
}

bool LineBlocks::next_batch() {
  read_ahead();
  blocks_ = std::exchange(ahead_, {});
  has_read_ahead_ = false;
  line_counts_.resize(blocks_.size());
  loop_(blocks_.size(), [&](std::size_t i) { line_counts_[i] = blocks_[i].prepare(); });
  for (std::size_t i = 0; i < blocks_.size(); line_ += line_counts_[i++]) blocks_[i].start_after(line_);
  return !blocks_.empty();
}

void LineBlocks::parse(const std::function<bool(std::size_t)>& parse) {
  std::vector<std::exception_ptr> faults(blocks_.size());
  std::vector<std::uint8_t> had_field(blocks_.size());
  const std::size_t readers = blocks_.size() > 1 ? 1 : 0;  // a small file starts no threads
  loop_(readers + blocks_.size(), [&](std::size_t task) {
    if (task < readers) return read_ahead();
    try {
      had_field[task - readers] = parse(task - readers) ? 1 : 0;
    } catch (const Error&) {
      faults[task - readers] = std::current_exception();
    }
  });
  for (std::size_t i = 0; i < blocks_.size(); ++i) {
    if (faults[i]) std::rethrow_exception(faults[i]);
    skipped_ = had_field[i] != 0 ? 0 : skipped_ + line_counts_[i];
    if (skipped_ > most_skipped_lines) lines_.fail_on_skipped_lines(blocks_[i].line());
  }
}

}  // namespace stabletree
