#pragma once

#include <exception>

#include "core/io/text/line_reader.hpp"
#include "core/support/loop.hpp"

namespace stabletree {

/// The rest of a text file, a batch of blocks at a time. One task reads the next batch while others parse
/// this one.
class LineBlocks {
 public:
  /// Starts at the reader's present line if `with_present_line`, and else after it.
  LineBlocks(LineReader& lines, bool with_present_line, const Loop& loop);

  /// Moves to the next batch. False at the end of the file.
  bool next_batch();

  std::span<LineReader> blocks() { return blocks_; }

  /// Runs `parse(i)`, which says whether block i had a field, for all blocks at once. Of the faults that they
  /// throw, the first in the file is thrown again.
  void parse(const std::function<bool(std::size_t)>& parse);

  /// The last line of this batch.
  std::uint64_t line() const { return line_; }

 private:
  void read_ahead();

  LineReader& lines_;
  const Loop& loop_;
  std::vector<LineReader> blocks_;
  std::vector<std::uint64_t> line_counts_;
  std::vector<LineReader> ahead_;
  bool has_read_ahead_ = true;
  std::size_t batch_size_ = 1;
  std::uint64_t line_;
  std::uint64_t skipped_ = 0;  // lines since the last block with a field
};

}  // namespace stabletree
