#pragma once

#include <memory>
#include <optional>
#include <unordered_map>

#include "core/certificate/check/certificate.hpp"
#include "core/certificate/check/closure.hpp"
#include "core/certificate/check/grid.hpp"
#include "core/certificate/check/ledger.hpp"
#include "core/certificate/check/rows.hpp"
#include "core/certificate/check/squares.hpp"

namespace stabletree::check {

/// Replays the records between a certificate's header and its claim.
///
/// Only a step that may still have children keeps its state. A record below any other is read and ignored:
/// the checker may have closed a step that the solver went on with, and ignoring one can only prove less.
class Steps {
 public:
  /// `transcript` may be null.
  Steps(const Instance& instance, const Premises& premises, const Grid& grid, Input& input,
        Transcript* transcript);

  void read_step(bool trunk);
  void read_conflict();
  void read_decomposition();
  void read_rows() { rows_.read_table(input_); }
  void read_cut();
  void read_parts();
  void read_exact_tree();
  void read_refutation();
  void read_free_edges();

  /// No conflict-free spanning tree costs less, but for those that weigh at least `lightest_closed`. It is a
  /// multiple of the unit, or `infinite`.
  Wide bound();
  const std::optional<BigInt>& lightest_closed() const { return lightest_closed_; }
  std::size_t count() const { return ledger_.size(); }

 private:
  /// The instance or the minor of a part, with what checks steps about it in time that fits its size.
  struct Scope {
    Scope(std::shared_ptr<const Instance> given, EdgeNames edge_names, const Ledger& ledger)
        : instance(std::move(given)),
          names(std::move(edge_names)),
          number(ledger.size()),
          conflicts(*instance, names.part.has_value()),
          closure(*instance, conflicts),
          cuts(*instance, ledger) {}

    const std::shared_ptr<const Instance> instance;
    const EdgeNames names;
    const std::size_t number;
    Conflicts conflicts;
    Closure closure;
    Cuts cuts;
  };

  struct Step {
    std::shared_ptr<Scope> scope;
    std::size_t entry = 0;  // in the ledger
    State state;
    std::shared_ptr<const Prices> objective;
    Conflicts::Version conflicts = 0;
    bool trunk = true;
    bool branched = false;
  };

  /// A step's state with one more edge fixed in, kept since an edge's conflicts come together.
  struct Assumption {
    std::size_t entry;
    Index edge;
    State state;
    bool possible;
  };

  Step* visit(std::uint64_t name);
  void keep(std::uint64_t name, Step step);
  void open(std::uint64_t name, Step step, Ledger::Entry entry, Number grid, Wide added);
  void close(const Step& step, Transcript::Kind reason);
  static bool survives(State& state, const Step& step, Index edge, Side side);
  /// A record below a step that is not there is read as one about the instance.
  Scope& scope_of(const Step* step) { return step != nullptr ? *step->scope : *whole_; }

  const Instance& instance_;
  const Premises& premises_;
  const Grid& grid_;
  Input& input_;
  Transcript* const transcript_;
  Ledger ledger_;
  const std::shared_ptr<Scope> whole_;
  std::unordered_map<std::uint64_t, Step> open_;
  std::optional<Assumption> assumption_;
  std::optional<BigInt> lightest_closed_;
  RowEvidence rows_;
  SquareEvidence squares_;
};

}  // namespace stabletree::check
