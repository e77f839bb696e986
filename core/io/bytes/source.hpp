#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace stabletree {

/// A stream of bytes, and the name that messages give it.
struct Source {
  std::string name;
  /// Fills the start of a buffer and returns how much; 0 at the end. Throws `Error` with the bare cause.
  std::function<std::size_t(std::span<char>)> read;
  bool is_decoded = false;  ///< See decoding.hpp.
};

/// "-" is standard input. `poll` is called before each read, and again and again while a pipe is silent; it
/// ends the reading by throwing. Throws `Error` if the file cannot be opened.
Source file_source(const std::filesystem::path& path, std::function<void()> poll = {});

/// `bytes` must outlive the source.
Source memory_source(std::string name, std::string_view bytes);

}  // namespace stabletree
