// What the fuzz targets share. A parser may refuse any input with `Error`; anything else is a finding.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "core/io/source.hpp"
#include "stabletree/instance.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

namespace stabletree::fuzz {

inline void require(bool promise) {
  if (!promise) std::abort();
}

/// Hands the bytes to `parse` as the file "input", and checks that a refusal names the file.
template <class Parse>
int feed(const std::uint8_t* data, std::size_t size, Parse parse) {
  try {
    parse(memory_source("input", {reinterpret_cast<const char*>(data), size}));
  } catch (const Error& error) {
    require(std::string_view(error.what()).starts_with("input:"));
  }
  return 0;
}

/// For files that refer to an instance: a square with a diagonal, a loop and a conflict.
inline Instance square() {
  return {"square", 4, {{0, 1, 1}, {1, 2, 2}, {2, 3, 3}, {3, 0, 4}, {0, 2, 5}, {1, 1, 0}}, {{0, 1}}};
}

}  // namespace stabletree::fuzz
