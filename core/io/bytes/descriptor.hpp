#pragma once

#include <unistd.h>

#include <string>
#include <system_error>

namespace stabletree {

/// Owns a POSIX file descriptor; a negative number is none.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { reset(); }

  int get() const { return number_; }
  bool is_open() const { return number_ >= 0; }

  void reset(int number = -1) {
    if (is_open()) ::close(number_);
    number_ = number;
  }

 private:
  int number_;
};

/// The words for a value of errno.
inline std::string describe_error(int code) { return std::generic_category().message(code); }

}  // namespace stabletree
