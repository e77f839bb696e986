// A formula that is satisfiable if a graph has a conflict-free spanning tree.
//
// Hang that tree from the root. Each edge has a variable, and so has each of its two arcs: "this end takes
// the other as its parent". The tree then satisfies every clause:
//   - an edge is chosen exactly if one of its arcs is, and never both are;
//   - no two conflicting edges are chosen, no loop is, and the root has no parent;
//   - some arc leaves each set of vertices that lacks the root.
// The last kind is stated for single vertices at first, and for other sets when a model violates it.
#pragma once

#include "core/sat/minor.hpp"

namespace stabletree::sat {

/// As in DIMACS: a variable's number from 1, or its negative.
using Literal = int;

inline Literal chosen(std::uint32_t edge) { return 3 * static_cast<Literal>(edge) + 1; }

class Formula {
 public:
  /// If the conflicts are `selectable`, each holds only while its selector is true.
  Formula(const Minor& minor, bool selectable);

  /// The arc from this end of the edge.
  Literal arc(EdgeId edge, VertexId from) const {
    return chosen(edge) + (minor_.graph.ends[edge].u == from ? 1 : 2);
  }
  Literal selector(std::size_t conflict) const {
    return chosen(static_cast<std::uint32_t>(minor_.graph.edge_count())) + static_cast<Literal>(conflict);
  }
  Literal variable_count() const { return selector(selectable_ ? minor_.conflicts.size() : 0) - 1; }

  /// Some arc leaves these vertices, which must not include the root.
  void add_cut(std::vector<VertexId> set);

  /// The clauses, each ended by 0.
  std::span<const Literal> literals() const { return literals_; }
  /// The sets that were added, each ascending.
  std::span<const std::vector<VertexId>> cuts() const { return cuts_; }
  const Incidence& incidence() const { return incidence_; }

 private:
  void add(std::initializer_list<Literal> clause);
  void add_leaving(std::span<const VertexId> ascending);

  const Minor& minor_;
  bool selectable_;
  Incidence incidence_;
  std::vector<Literal> literals_;
  std::vector<std::vector<VertexId>> cuts_;
};

}  // namespace stabletree::sat
