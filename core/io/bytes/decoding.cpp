#include "core/io/bytes/decoding.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "core/io/bytes/printable.hpp"
#include "stabletree/instance.hpp"

namespace stabletree {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t decoding_block_size = std::size_t{1} << 16U;
// Tables of numbers shrink about tenfold at best; a decompression bomb shrinks a thousandfold.
constexpr std::uint64_t largest_expansion = 100;
// So much text is harmless whatever it came from.
constexpr std::uint64_t harmless_bytes = std::uint64_t{1} << 22U;
// The result for the largest instance that can be read is smaller.
constexpr std::size_t longest_text = std::size_t{1} << 29U;
// Tapes and `dd` fill a file up to a whole block, which is far smaller. It ends an endless stream of zeros.
constexpr std::uint64_t longest_padding = std::uint64_t{1} << 26U;

/// The first bytes of a source, which it will still deliver.
std::string peek(Source& source, std::size_t count) {
  std::string head(count, '\0');
  std::size_t size = 0;
  while (size < count) {
    const std::size_t more = source.read(std::span(head).subspan(size));
    if (more == 0) break;
    size += more;
  }
  head.resize(size);
  source.read = [head, ended = size < count, rest = std::move(source.read)](std::span<char> buffer) mutable {
    if (head.empty()) return ended ? 0 : rest(buffer);
    const std::size_t copied = head.copy(buffer.data(), buffer.size());
    head.erase(0, copied);
    return copied;
  };
  return head;
}

class Gunzip {
 public:
  explicit Gunzip(Source source) : source_(std::move(source)) {
    constexpr int gzip_header = 16;
    if (inflateInit2(&stream_, MAX_WBITS + gzip_header) != Z_OK) throw std::bad_alloc();
  }
  Gunzip(const Gunzip&) = delete;
  Gunzip& operator=(const Gunzip&) = delete;
  ~Gunzip() { inflateEnd(&stream_); }

  std::size_t read(std::span<char> buffer) {
    const auto room = static_cast<uInt>(std::min(buffer.size(), decoding_block_size));
    stream_.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream_.avail_out = room;
    while (stream_.avail_out == room && fetch()) {
      inside_member_ || *stream_.next_in != 0 ? inflate_some() : skip_padding();
    }
    const std::size_t count = room - stream_.avail_out;
    produced_ += count;
    if (produced_ > harmless_bytes + largest_expansion * (fetched_ - padding_)) {
      throw Error(fmt::format("the gzip data expands over {} times; unpack it first if that is right",
                              largest_expansion));
    }
    return count;
  }

 private:
  bool fetch() {
    if (stream_.avail_in > 0) return true;
    stream_.next_in = reinterpret_cast<Bytef*>(input_.data());
    stream_.avail_in = static_cast<uInt>(source_.read(input_));
    fetched_ += stream_.avail_in;
    if (stream_.avail_in == 0 && inside_member_) throw Error("the gzip data is truncated");
    return stream_.avail_in > 0;
  }

  void skip_padding() {
    for (; stream_.avail_in > 0 && *stream_.next_in == 0; --stream_.avail_in, ++stream_.next_in) ++padding_;
    if (padding_ > longest_padding)
      throw Error(fmt::format("the gzip data is followed by over {} zeros", longest_padding));
  }

  void inflate_some() {
    const int status = inflate(&stream_, Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status != Z_OK && status != Z_STREAM_END) throw Error("the gzip data is damaged");
    inside_member_ = status == Z_OK;
    if (!inside_member_) inflateReset(&stream_);  // `cat a.gz b.gz` is a gzip file too
  }

  Source source_;
  std::vector<char> input_ = std::vector<char>(decoding_block_size);
  z_stream stream_{};
  bool inside_member_ = true;
  std::uint64_t fetched_ = 0;
  std::uint64_t padding_ = 0;
  std::uint64_t produced_ = 0;
};

void append_utf8(std::string& text, char32_t code) {
  unsigned tail = 0;
  for (const char32_t limit : {0x80U, 0x800U, 0x10000U}) tail += code >= limit ? 1 : 0;
  text += static_cast<char>(tail == 0 ? code : (0xFF80U >> tail) | (code >> (6 * tail)));
  while (tail-- > 0) text += static_cast<char>(0x80U | ((code >> (6 * tail)) & 0x3FU));
}

class Utf16 {
 public:
  Utf16(Source source, bool big_endian) : source_(std::move(source)), big_endian_(big_endian) {}

  std::size_t read(std::span<char> buffer) {
    while (delivered_ == text_.size()) {
      text_.clear();
      delivered_ = 0;
      const std::size_t count = source_.read(input_);
      if (count == 0 && half_unit_) throw Error("the UTF-16 text is truncated");
      if (count == 0) return 0;
      for (const char byte : std::span(input_).first(count)) take_byte(static_cast<unsigned char>(byte));
    }
    const std::size_t count = text_.copy(buffer.data(), buffer.size(), delivered_);
    delivered_ += count;
    return count;
  }

 private:
  void take_byte(char32_t byte) {
    if (half_unit_) take_unit(big_endian_ ? (last_byte_ << 8U) | byte : (byte << 8U) | last_byte_);
    half_unit_ = !half_unit_;
    last_byte_ = byte;
  }

  void take_unit(char32_t unit) {
    constexpr char32_t high = 0xD800;
    constexpr char32_t low = 0xDC00;
    constexpr char32_t payload = 0x3FF;
    if (surrogate_ != 0 && (unit & ~payload) == low) {
      append_utf8(text_, 0x10000 + ((surrogate_ & payload) << 10U) + (unit & payload));
      surrogate_ = 0;
      return;
    }
    if (surrogate_ != 0) text_ += '?';
    surrogate_ = (unit & ~payload) == high ? unit : 0;
    if (surrogate_ == 0) append_utf8(text_, unit);
  }

  Source source_;
  bool big_endian_;
  std::vector<char> input_ = std::vector<char>(decoding_block_size);
  std::string text_;
  std::size_t delivered_ = 0;
  bool half_unit_ = false;
  char32_t last_byte_ = 0;
  char32_t surrogate_ = 0;
};

template <class Decoder, class... Arguments>
void decode_with(Source& source, Arguments... arguments) {
  const auto decoder = std::make_shared<Decoder>(source, arguments...);
  source.read = [decoder](std::span<char> buffer) { return decoder->read(buffer); };
}

}  // namespace

Source decoded(Source source) {
  if (std::exchange(source.is_decoded, true)) return source;
  if (peek(source, 2) == "\x1F\x8B") decode_with<Gunzip>(source);
  const std::string head = peek(source, 4);
  if (head == "PK\x03\x04" || head == "\xD0\xCF\x11\xE0")
    throw Error("the file is a zip archive or a workbook; unpack it, or save the sheet as CSV");
  for (const auto magic : {"\xFD\x37zX"sv, "\x28\xB5\x2F\xFD"sv, "BZh9"sv}) {
    if (head == magic) throw Error("the file is an xz, zstd or bzip2 archive; unpack it, or use gzip");
  }
  if (head.size() < 2) return source;
  // Without a byte-order mark, the zero half of the first character shows the order.
  if (head.starts_with("\xFF\xFE") || (head[0] != 0 && head[1] == 0)) decode_with<Utf16>(source, false);
  if (head.starts_with("\xFE\xFF") || (head[0] == 0 && head[1] != 0)) decode_with<Utf16>(source, true);
  return source;
}

std::string peek_text(Source& source) {
  try {
    source = decoded(source);
    return peek(source, decoding_block_size);
  } catch (const Error& error) {
    throw Error(fmt::format("{}:1: {}", source.name, error.what()));
  }
}

std::string whole_text(Source source) {
  std::string text;
  std::vector<char> block(decoding_block_size);
  try {
    source = decoded(source);
    while (const std::size_t count = source.read(block)) {
      text.append(block.data(), count);
      if (text.size() > longest_text) throw Error("too large for a result or a table");
    }
  } catch (const Error& error) {
    throw Error(fmt::format("{}: {}", source.name, error.what()));
  }
  return text;
}

std::optional<std::string> from_windows_1252(std::string_view text) {
  // Bytes 0x80 to 0x9F, with a space where there is no character. The others are their own code points.
  constexpr std::u32string_view row = U"€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ";
  static_assert(row.size() == 0x20);
  // Western words have few such letters in a row. Cyrillic, Greek and East Asian words consist of them.
  constexpr int longest_run = 3;
  std::string converted;
  for (int run = 0; !text.empty();) {
    const auto byte = static_cast<unsigned char>(text.front());
    const std::size_t length = utf8_length(text);
    run = byte < 0x80 ? 0 : run + (length == 0 ? 1 : 0);
    if (length > 0) {
      converted += text.substr(0, length);
    } else if (const char32_t code = byte < 0xA0 ? row[byte - 0x80] : byte;
               code != ' ' && run <= longest_run) {
      append_utf8(converted, code);
    } else {
      return std::nullopt;
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return converted;
}

}  // namespace stabletree
