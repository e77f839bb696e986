// Verifies that a state has no tree, by a proof in propositional logic.
//
// The record puts the vertices into groups, and lists some edges, among them all that are not fixed out and
// join two groups. Any tree of the state then holds a spanning tree of the groups, of listed edges. Hang that
// from the root group, and call an arc true if it leads from a group to its parent. This satisfies every
// premise that the checker states. The record itself gives no premise: only the sets of groups that some arc
// must leave, and the lemmas.
#pragma once

#include "core/certificate/check/conflicts.hpp"
#include "core/certificate/check/names.hpp"
#include "core/certificate/check/state.hpp"

namespace stabletree::check {

/// Reads the record after its step's number, and rejects it unless it is such a proof. Without a state, it
/// only reads.
void read_refutation(Input& input, const Instance& instance, const EdgeNames& names, const State* state,
                     const Conflicts& conflicts);

}  // namespace stabletree::check
