#include "core/io/bytes/growing_file.hpp"

#include <fcntl.h>
#include <zlib.h>
#include <cerrno>

#include "core/io/bytes/printable.hpp"
#include "stabletree/instance.hpp"

namespace stabletree {
namespace {

constexpr std::size_t growing_block = std::size_t{1} << 16U;
constexpr mode_t read_and_write = 0666;

std::uint64_t extend_checksum(std::uint64_t checksum, std::string_view bytes) {
  return crc32_z(checksum, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

}  // namespace

GrowingFile::GrowingFile(std::filesystem::path path, Mark mark)
    : path_(std::move(path)),
      file_(::open(path_.c_str(), O_RDWR | O_APPEND | O_CLOEXEC | (mark.bytes == 0 ? O_CREAT : 0),
                   read_and_write)),
      end_(mark) {
  if (!file_.is_open()) fail(describe_error(errno));
  std::uint64_t checksum = 0;
  read(mark.bytes, [&](std::string_view piece) { checksum = extend_checksum(checksum, piece); });
  if (checksum != mark.checksum) fail("it has changed since it was saved");
  if (::ftruncate(file_.get(), static_cast<off_t>(mark.bytes)) != 0) fail(describe_error(errno));
}

void GrowingFile::fail(const std::string& cause) const {
  throw Error(printable(path_.string()) + ": " + cause);
}

void GrowingFile::write(std::string_view bytes) {
  buffer_ += bytes;
  if (buffer_.size() >= growing_block) flush();
}

void GrowingFile::flush() {
  if (buffer_.empty()) return;
  end_ = {end_.bytes + buffer_.size(), extend_checksum(end_.checksum, buffer_)};
  for (std::string_view rest = buffer_; !rest.empty() && error_ == 0;) {
    const ssize_t count = ::write(file_.get(), rest.data(), rest.size());
    if (count >= 0) rest.remove_prefix(static_cast<std::size_t>(count));
    if (count < 0 && errno != EINTR) error_ = errno;
  }
  buffer_.clear();
}

GrowingFile::Mark GrowingFile::sync() {
  flush();
  if (error_ == 0 && ::fdatasync(file_.get()) != 0) error_ = errno;
  if (error_ != 0) fail(describe_error(error_));
  return end_;
}

void GrowingFile::read(std::uint64_t bytes, const std::function<void(std::string_view)>& take) const {
  std::string piece(growing_block, '\0');
  for (std::uint64_t done = 0; done < bytes;) {
    const ssize_t count =
        ::pread(file_.get(), piece.data(), std::min<std::uint64_t>(piece.size(), bytes - done),
                static_cast<off_t>(done));
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) fail(count == 0 ? "it is shorter than when it was saved" : describe_error(errno));
    take({piece.data(), static_cast<std::size_t>(count)});
    done += static_cast<std::uint64_t>(count);
  }
}

}  // namespace stabletree
