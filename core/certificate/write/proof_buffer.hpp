#pragma once

#include <string>
#include <vector>

#include "core/certificate/write/proof.hpp"

namespace stabletree {

/// Holds the records of one task until its results are accepted, so that a certificate has all of them or
/// none.
class ProofBuffer final : public ProofSink {
 public:
  /// `target` is null unless a certificate is wanted, and then so is `sink()`.
  explicit ProofBuffer(ProofSink* target) : target_(target) {}

  ProofSink* sink() { return target_ != nullptr ? this : nullptr; }

  StepId next_step() override { return target_->next_step(); }
  void write(std::string_view record) override { records_.emplace_back(record); }

  void flush() {
    for (const std::string& record : records_) target_->write(record);
    records_.clear();
  }

 private:
  ProofSink* target_;
  std::vector<std::string> records_;
};

}  // namespace stabletree
