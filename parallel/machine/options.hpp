#pragma once

#include "core/support/budget.hpp"
#include "stabletree/options.hpp"

namespace stabletree {

inline constexpr unsigned most_threads = 4096;
inline constexpr unsigned most_workers = 2 * most_threads;

/// The limits that the options set, from now on. Throws `Error`, naming the option, if one makes no sense.
Budget::Limits limits_of(const Options& options);

/// The threads that the options ask for. `arena_for` may have to give fewer.
unsigned thread_count(const Options& options);

/// Whether the technique is not among the disabled ones.
bool allows(const Options& options, std::string_view technique);

/// The bytes that open nodes and pools may take.
std::size_t memory_allowance(const Options& options);

}  // namespace stabletree
