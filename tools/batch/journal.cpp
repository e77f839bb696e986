#include "tools/batch/journal.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <array>

#include "core/io/bytes/printable.hpp"
#include "tools/batch/file_lock.hpp"

namespace stabletree::cli {
namespace {

constexpr mode_t default_mode = 0666;  // the umask narrows it

}  // namespace

// A batch may resume on another machine, so the folder is no part of it, and the threads only on request.
std::string Journal::key_of(const Row& row) const {
  const std::string name = std::filesystem::path(row.file).filename().string();
  return fmt::format("{}\n{}\n{}\n{}\n{}", name, row.checksum, row.method, row.options,
                     match_threads_ ? row.threads.value_or(0) : 0);
}

Journal::Journal(const std::filesystem::path& path, bool match_threads)
    : name_(printable(path.string())), match_threads_(match_threads) {
  std::error_code ignored;
  if (path == "-" || std::filesystem::is_other(path, ignored)) {
    throw Error(name_ + ": --output needs a regular file; --table csv prints the rows");
  }
  file_.reset(::open(path.c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, default_mode));
  if (!file_.is_open()) fail();
  const FileLock lock(file_);
  const std::string header = csv_header();
  std::string content = read_from(0);
  if (!header.starts_with(content.substr(0, header.size()))) {
    throw Error(name_ + ":1: not the header of a batch's results, so the file is left as it is");
  }
  content.resize(content.rfind('\n') + 1);
  for (Row& row : parse_rows(content, name_)) {
    if (row.error.empty()) {
      results_.insert_or_assign(key_of(row), row);
    } else {
      failures_.insert(key_of(row) + row.error);
    }
  }
  if (content.empty()) append_line(header);
}

std::optional<Row> Journal::find(const Row& wanted) const {
  const auto found = results_.find(key_of(wanted));
  if (wanted.checksum.empty() || found == results_.end()) return std::nullopt;
  Row row = found->second;
  row.file = wanted.file;
  return row;
}

void Journal::append(const Row& row) {
  if (failures_.contains(key_of(row) + row.error)) return;
  const FileLock lock(file_);
  append_line(csv_line(row));
}

std::string Journal::read_from(off_t offset) const {
  std::string content;
  std::array<char, 4096> block{};
  while (const ssize_t count = ::pread(file_.get(), block.data(), block.size(), offset)) {
    if (count < 0) fail();
    content.append(block.data(), static_cast<std::size_t>(count));
    offset += count;
  }
  return content;
}

void Journal::append_line(std::string_view line) {
  // A kill or a full disk may have left half a line, in this batch or in another.
  const off_t size = ::lseek(file_.get(), 0, SEEK_END);
  if (size > 0 && read_from(size - 1) != "\n") {
    if (::ftruncate(file_.get(), static_cast<off_t>(read_from(0).rfind('\n') + 1)) != 0) fail();
  }
  while (!line.empty()) {
    const ssize_t count = ::write(file_.get(), line.data(), line.size());
    if (count < 0) fail();
    line.remove_prefix(static_cast<std::size_t>(count));
  }
}

void Journal::fail() const { throw Error(name_ + ": cannot write: " + describe_error(errno)); }

}  // namespace stabletree::cli
