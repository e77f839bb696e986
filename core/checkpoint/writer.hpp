#pragma once

#include <functional>

#include "core/checkpoint/checkpoint.hpp"

namespace stabletree {

using NodeVisitor = std::function<void(const Node&)>;

/// A search at rest. Its nodes may fill the memory, so they are visited and never copied.
struct OpenNodes {
  const Reduction* reduction = nullptr;              ///< Null if the instance itself is searched.
  std::function<void(const NodeVisitor&)> for_each;  ///< Null if it has parts, or has not begun.
  ProofPlace place{};
  std::vector<PartState<OpenNodes>> parts{};
};

using OpenPart = PartState<OpenNodes>;

OpenNodes view_of(const SavedSearch& saved);

/// Hands the file to `write` in pieces. `problem` is the instance's own, and `search` may be null.
void write_checkpoint(const std::function<void(std::string_view)>& write, const Problem& problem,
                      const RunIdentity& identity, const Findings& findings, const OpenNodes* search);

}  // namespace stabletree
