#pragma once

#include <deque>
#include <map>
#include <memory>

#include "core/certificate/check/cuts.hpp"
#include "core/certificate/check/grid.hpp"
#include "core/certificate/check/ledger.hpp"

namespace stabletree::check {

/// All that the checker has verified, for a translation into another format. The checker only writes here.
/// Edges are numbered as in the instance, also below a part.
struct Transcript {
  enum class Kind : std::uint8_t {
    plain,
    rows,
    decomposition,
    sum,
    exact_tree,
    squares,
    refutation,
    free_edges
  };

  struct Row {
    std::vector<Index> members;
    Index limit;
  };

  /// The parts that are cuts have their positions in `cuts` as their numbers.
  struct Cut {
    Inequality inequality;
    std::vector<Cuts::Part> parts;
  };

  /// A position in a list, and a multiplier for what is there.
  using Multipliers = std::vector<std::pair<Index, Number>>;

  struct Step {
    Kind kind = Kind::plain;
    Index edge = 0;  ///< That it decides, if it does.
    Multipliers rows{};
    Multipliers cuts{};
    Multipliers edges{};                               ///< The λ of a decomposition, or the costs of a part.
    std::vector<std::pair<Index, Index>> conflicts{};  ///< These two are derived at the step, in order.
    std::vector<Index> new_cuts{};
  };

  Step& at(std::size_t entry) {
    if (entry >= steps.size()) steps.resize(entry + 1);
    return steps[entry];
  }

  /// The cut that a scope's `verified` have read last.
  void add_cut(std::size_t entry, std::size_t scope, const EdgeNames& names, const Cuts& verified) {
    const auto place = static_cast<Index>(cuts.size());
    Cut& cut = cuts.emplace_back(Cut{verified.find(verified.label(), entry), verified.parts()});
    for (Inequality::Term& term : cut.inequality.terms) term.edge = names.global(term.edge);
    for (Cuts::Part& part : cut.parts) {
      if (part.kind == Cuts::Kind::cut) part.number = cut_places.at({scope, part.number});
      for (Index& edge : part.members) edge = names.global(edge);
    }
    cut_places.emplace(std::pair(scope, verified.label()), place);
    at(entry).new_cuts.push_back(place);
  }

  Ledger ledger;           ///< Not yet folded.
  std::deque<Step> steps;  ///< For each of its entries.
  std::deque<Row> rows;
  std::deque<Cut> cuts;
  std::map<std::pair<std::size_t, std::uint64_t>, Index> cut_places;  ///< By scope and label.

  std::unique_ptr<const Grid> grid;
  Wide claimed_cost = infinite;
  BigInt least_weight = 0;  ///< These two are the claim, unless that is that there is no tree.
  std::optional<std::vector<Index>> tree;
};

}  // namespace stabletree::check
