#pragma once

#include "core/checkpoint/checkpoint.hpp"
#include "core/io/bytes/source.hpp"

namespace stabletree {

/// `problem` is the instance's own. Throws `Error` if the file is damaged or belongs to another run.
/// Whatever the bytes, what is returned keeps every promise that the methods rely on for memory safety, and
/// takes memory in proportion to the file. Only the truth of its bounds is taken on trust.
Checkpoint read_checkpoint(const Source& source, const Problem& problem, const RunIdentity& identity);

/// The grid that the file's costs are on. A file that is refused gives the usual one, and `read_checkpoint`
/// says why.
GridVersion read_checkpoint_grid(const Source& source);

}  // namespace stabletree
