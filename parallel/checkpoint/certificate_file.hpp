#pragma once

#include <atomic>
#include <mutex>
#include <optional>

#include "core/checkpoint/checkpoint.hpp"
#include "core/io/bytes/growing_file.hpp"
#include "core/io/bytes/output_file.hpp"

namespace stabletree {

/// Streams a certificate to a file, which appears at `close` or not at all. With a checkpoint the records go
/// to a file beside that first, so that a run that resumes can continue them.
class CertificateFile final : public ProofSink {
 public:
  /// `resumed` is the checkpoint's mark, if the run resumes. Throws `Error` if a file cannot be used.
  CertificateFile(const Options& options, const Instance& instance, const Scale& scale,
                  std::optional<ProofMark> resumed);

  StepId next_step() override { return ++last_step_; }
  void write(std::string_view record) override;

  /// For a checkpoint: makes the records so far safe. They prove `bound`. Throws `Error` if they are not.
  ProofMark mark(Cost bound);

  /// Throws `Error` if anything could not be written.
  void close(const Result& result, Cost bound);

 private:
  std::atomic<StepId> last_step_;
  std::mutex mutex_;
  OutputFile file_;
  std::optional<GrowingFile> records_;
};

}  // namespace stabletree
