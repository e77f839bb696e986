// The first and last bytes of a certificate (docs/certificates.md).
#pragma once

#include <string>

#include "core/presolve/restrictions.hpp"
#include "core/weights/scale.hpp"
#include "stabletree/result.hpp"

namespace stabletree {

std::string certificate_header(const Instance& instance, const Scale& scale,
                               const Restrictions& restrictions = {});

/// The claim: the result's status and tree, and its bound on the grid.
std::string certificate_claim(const Result& result, Cost bound);

}  // namespace stabletree
