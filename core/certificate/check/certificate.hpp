// Verifies a certificate (docs/certificates.md) from the instance alone, in exact arithmetic. Nothing in this
// folder uses the solver's code, on purpose: it shares only the reader, and `ExactWeights`.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/io/bytes/source.hpp"
#include "stabletree/instance.hpp"
#include "stabletree/result.hpp"

namespace stabletree::check {

struct Transcript;

/// The claim is only about the trees that hold all required edges and no forbidden one.
struct Premises {
  std::vector<std::uint32_t> required;
  std::vector<std::uint32_t> forbidden;
  std::optional<std::string> cutoff;  ///< The run's. No bound rests on it.
};

/// Weights are exact decimal numbers.
struct Verdict {
  std::string fault;  ///< File, byte and cause. Empty if the claim is proved; only then is the rest set.
  Status status = Status::bounded;
  std::optional<std::string> lower_bound{};  ///< Unset when infeasible.
  std::optional<std::string> upper_bound{};  ///< The most that the claimed tree weighs.
  std::uint64_t steps = 0;                   ///< How many were replayed.
  Premises premises{};
};

/// The instance must keep the promises of its header. Throws `Error` only if the file cannot be read.
Verdict check_certificate(const Instance& instance, const Source& certificate,
                          Transcript* transcript = nullptr);

}  // namespace stabletree::check
