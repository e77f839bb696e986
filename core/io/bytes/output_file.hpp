#pragma once

#include <fmt/format.h>

#include <filesystem>
#include <string>
#include <string_view>

#include "core/io/bytes/descriptor.hpp"

namespace stabletree {

/// A file that appears whole at `commit`, or not at all: until then its path keeps what it had, even through
/// a kill. A symbolic link is followed and stays. A file that no rename can replace (one that is mounted, or
/// in a read-only folder) is overwritten at `commit`. A device, a FIFO or standard output, which is also "-",
/// is written as the bytes come.
class OutputFile {
 public:
  /// Throws `Error` if the path cannot be written, so make it before the work that fills it.
  explicit OutputFile(const std::filesystem::path& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  /// A failure waits for `commit`, so that a full disk does not end a run.
  void write(std::string_view bytes) {
    buffer_ += bytes;
    if (buffer_.size() >= block_size) flush();
  }

  template <class... Arguments>
  void print(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    // Not format_to: with fmt 9, Clang cannot link that against a libfmt built by GCC.
    write(fmt::format(format, std::forward<Arguments>(arguments)...));
  }

  /// Call it once. Throws `Error` if anything could not be written.
  void commit();

 private:
  static constexpr std::size_t block_size = std::size_t{1} << 16U;

  enum class Delivery { rename, copy, direct };

  // These four return errno, or 0.
  int open_draft();
  int name_draft();
  int rename_draft();
  int copy_draft();

  void flush();
  [[noreturn]] void fail(int code) const;

  std::string name_;
  std::filesystem::path target_;
  std::filesystem::path draft_;  // empty while the draft has no name
  Delivery delivery_ = Delivery::rename;
  Descriptor file_;
  std::string buffer_;
  int error_ = 0;
};

}  // namespace stabletree
