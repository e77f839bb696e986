#pragma once

#include <sys/file.h>

#include "core/io/bytes/descriptor.hpp"

namespace stabletree::cli {

/// Where the file system has no locks, a batch that has the file or folder to itself still works.
class FileLock {
 public:
  explicit FileLock(const Descriptor& file) : file_(file) { ::flock(file_.get(), LOCK_EX); }
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;
  ~FileLock() { ::flock(file_.get(), LOCK_UN); }

 private:
  const Descriptor& file_;
};

}  // namespace stabletree::cli
