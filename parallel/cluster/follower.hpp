#pragma once

#include "parallel/cluster/transport.hpp"

namespace stabletree {

/// The whole life of a rank other than 0: it searches what it is dealt until the leader dismisses it.
void follow(Transport& transport);

}  // namespace stabletree
