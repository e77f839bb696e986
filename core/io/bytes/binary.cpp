#include "core/io/bytes/binary.hpp"

#include <zlib.h>

#include <algorithm>
#include <utility>

#include "stabletree/instance.hpp"

namespace stabletree {
namespace {

std::uint32_t extend(std::uint32_t checksum, std::span<const char> bytes) {
  if (bytes.empty()) return checksum;  // zlib would take a null pointer as a request to start again
  return static_cast<std::uint32_t>(
      crc32_z(checksum, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

}  // namespace

void BinaryWriter::put_checksum() { put(extend(checksum_, bytes_)); }

std::string BinaryWriter::take() {
  checksum_ = extend(checksum_, bytes_);
  return std::exchange(bytes_, {});
}

bool BinaryReader::at_end() {
  if (position_ < block_.size()) return false;
  checksum_ = extend(checksum_, block_);
  position_ = 0;
  block_.resize(block_size);
  block_.resize(source_.read(block_));
  return block_.empty();
}

void BinaryReader::read(std::span<char> bytes) {
  while (!bytes.empty()) {
    if (at_end()) throw Error("damaged: it ends too early");
    const std::size_t count = std::min(bytes.size(), block_.size() - position_);
    std::copy_n(&block_[position_], count, bytes.data());
    position_ += count;
    bytes = bytes.subspan(count);
  }
}

void BinaryReader::verify_checksum() {
  const std::uint32_t expected = extend(checksum_, std::span(block_).first(position_));
  if (get<std::uint32_t>() != expected) throw Error("damaged: its checksum is wrong");
}

}  // namespace stabletree
