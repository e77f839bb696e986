#include "core/io/bytes/source.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <memory>

#include "core/io/bytes/descriptor.hpp"
#include "core/io/bytes/printable.hpp"
#include "stabletree/instance.hpp"

namespace stabletree {
namespace {

// Short enough that nobody notices the wait after Ctrl-C.
constexpr int poll_milliseconds = 20;

std::size_t read_some(const Descriptor& file, std::span<char> buffer, const std::function<void()>& poll) {
  for (;;) {
    if (poll) poll();
    pollfd request{file.get(), POLLIN, 0};
    const int ready = ::poll(&request, 1, poll_milliseconds);
    if (ready == 0) continue;
    const ssize_t count = ready < 0 ? -1 : ::read(file.get(), buffer.data(), buffer.size());
    if (count >= 0) return static_cast<std::size_t>(count);
    if (errno != EINTR && errno != EAGAIN) throw Error("cannot read: " + describe_error(errno));
  }
}

}  // namespace

Source file_source(const std::filesystem::path& path, std::function<void()> poll) {
  std::string name = path == "-" ? "stdin" : printable(path.string());
  // Without O_NONBLOCK, opening a FIFO would wait for its writer, deaf to `poll`.
  const int number =
      path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  if (number < 0) throw Error(name + ": cannot open: " + describe_error(errno));
  auto file = std::make_shared<Descriptor>(number);
  return {std::move(name), [file = std::move(file), poll = std::move(poll)](std::span<char> buffer) {
            return read_some(*file, buffer, poll);
          }};
}

Source memory_source(std::string name, std::string_view bytes) {
  return {std::move(name), [bytes](std::span<char> buffer) mutable {
            const std::size_t count = bytes.copy(buffer.data(), buffer.size());
            bytes.remove_prefix(count);
            return count;
          }};
}

}  // namespace stabletree
