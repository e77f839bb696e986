#pragma once

#include <filesystem>
#include <string>

#include "core/io/bytes/descriptor.hpp"
#include "core/io/bytes/source.hpp"

namespace stabletree {

/// A file that is only appended to, and that a later run can take up again at any point that was made safe.
class GrowingFile {
 public:
  struct Mark {
    std::uint64_t bytes = 0;
    std::uint64_t checksum = 0;
  };

  /// Keeps what the file has up to `mark`. Throws `Error` if it cannot be written, or does not begin as it
  /// did then.
  GrowingFile(std::filesystem::path path, Mark mark);

  /// A failure waits for `sync`.
  void write(std::string_view bytes);

  /// Puts all that was written on the disk. Throws `Error` if any of it could not be.
  Mark sync();

  /// Hands everything up to a mark to `take`, in pieces.
  void read(std::uint64_t bytes, const std::function<void(std::string_view)>& take) const;

 private:
  void flush();
  [[noreturn]] void fail(const std::string& cause) const;

  const std::filesystem::path path_;
  Descriptor file_;
  Mark end_;
  std::string buffer_;
  int error_ = 0;
};

}  // namespace stabletree
