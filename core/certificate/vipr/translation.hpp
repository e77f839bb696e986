// A certificate as a proof in VIPR's format, which other people's programs check (docs/vipr.md).
#pragma once

#include "core/certificate/check/certificate.hpp"
#include "core/io/bytes/output_file.hpp"

namespace stabletree::vipr {

/// Checks the certificate, and then writes its proof. Throws `Error` if it is rejected, or rests on a step
/// that the format cannot express.
check::Verdict translate(const Instance& instance, const Source& certificate, OutputFile& file);

}  // namespace stabletree::vipr
