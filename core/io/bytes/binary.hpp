// Numbers as little-endian bytes, for checkpoints and for the messages between processes.
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "core/io/bytes/source.hpp"

namespace stabletree {

static_assert(std::endian::native == std::endian::little, "values are copied as they lie in memory");

class BinaryWriter {
 public:
  template <class Value>
  BinaryWriter& put(const Value& value) {
    return put_all(std::span(&value, 1));
  }

  /// The values of a contiguous range, without their count.
  template <class Range>
  BinaryWriter& put_all(const Range& values) {
    static_assert(std::is_trivially_copyable_v<typename Range::value_type>);
    const auto raw = std::as_bytes(std::span(values));
    if (!raw.empty()) bytes_.append(reinterpret_cast<const char*>(raw.data()), raw.size());
    return *this;
  }

  /// The count, then the values.
  template <class Range>
  BinaryWriter& put_list(const Range& values) {
    return put<std::uint64_t>(values.size()).put_all(values);
  }

  /// The CRC-32 of all bytes so far, those already taken included.
  void put_checksum();

  std::size_t size() const { return bytes_.size(); }

  /// Hands over the bytes since the last call.
  std::string take();

 private:
  std::string bytes_;
  std::uint32_t checksum_ = 0;  // of the bytes taken
};

/// Throws `Error`, with the bare cause, where the bytes run out or disagree with what is asked.
class BinaryReader {
 public:
  explicit BinaryReader(Source source) : source_(std::move(source)) {}

  template <class Value>
  Value get() {
    Value value{};
    get_all(std::span(&value, 1));
    return value;
  }

  template <class Value, std::size_t Extent>
  void get_all(std::span<Value, Extent> values) {
    static_assert(std::is_trivially_copyable_v<Value>);
    read({reinterpret_cast<char*>(values.data()), values.size_bytes()});
  }

  /// The list grows as its bytes arrive, so a false count costs no memory.
  template <class Value>
  std::vector<Value> get_list() {
    std::vector<Value> values;
    for (const auto count = get<std::uint64_t>(); values.size() < count;) {
      const std::size_t filled = values.size();
      values.resize(std::min<std::uint64_t>(count, filled + block_size));
      get_all(std::span(values).subspan(filled));
    }
    return values;
  }

  void verify_checksum();
  bool at_end();

 private:
  static constexpr std::size_t block_size = std::size_t{1} << 14U;

  void read(std::span<char> bytes);

  Source source_;
  std::vector<char> block_;
  std::size_t position_ = 0;
  std::uint32_t checksum_ = 0;  // of the blocks before this one
};

}  // namespace stabletree
