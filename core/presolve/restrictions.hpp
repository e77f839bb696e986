// Required and forbidden edges, as a change of the graph.
//
// A required edge becomes a bridge: its ends are merged, and it alone leads to the vertex that this frees. An
// edge that is forbidden, or conflicts with a required one, becomes a loop. So the spanning trees of the new
// graph are those of the old one that obey, and no method needs to know.
#pragma once

#include <optional>
#include <string>

#include "core/model/problem.hpp"
#include "stabletree/options.hpp"

namespace stabletree {

/// Which trees matter to a run.
struct Restrictions {
  Restrictions() = default;
  /// Throws `Error` if an edge does not exist, or the cutoff is not a number.
  Restrictions(const Options& options, std::size_t edge_count);

  bool fix_edges() const { return !required.empty() || !forbidden.empty(); }
  bool operator==(const Restrictions&) const = default;

  std::vector<EdgeId> required;  ///< These two are ascending.
  std::vector<EdgeId> forbidden;
  std::optional<double> cutoff;
};

/// Changes the graph, conflicts aside. Returns the first required edge that is forbidden or closes a cycle
/// with others; then all edges are loops.
std::optional<EdgeId> impose(const Restrictions& restrictions, Graph& graph);

/// The same with the conflicts, for the instance's problem. If the required edges clash, it returns a
/// sentence that says how.
std::optional<std::string> impose(const Restrictions& restrictions, const Instance& instance,
                                  Problem& problem);

}  // namespace stabletree
