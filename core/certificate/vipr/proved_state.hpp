#pragma once

#include <boost/container_hash/hash.hpp>
#include <map>
#include <optional>
#include <unordered_map>

#include "core/certificate/check/closure.hpp"
#include "core/certificate/vipr/writer.hpp"

namespace stabletree::vipr {

/// Set once the state is shown to have no tree.
using Absurdity = std::optional<Fact>;

/// A state of the checker, with a fact for each fixing and each implied conflict. Edges that are fixed
/// together share one fact, so that a round of fixing takes two combinations however many edges it fixes.
class ProvedState {
 public:
  struct Mark {
    std::size_t fixings;
    check::Conflicts::Version conflicts;
  };

  ProvedState(const Instance& instance, Writer& writer);

  const check::State& sides() const { return sides_; }
  Mark mark() const { return {fixings_.size(), conflicts_.version()}; }
  void undo(Mark mark);

  /// Derives left·x ≤ limit from the sum, with the least limit that the fixings and the edges' bounds give.
  /// With `bases`, it also uses that x is one.
  Fact conclude(Terms left, Sum sum, std::optional<Bases> bases = {});

  /// The fact says that the sum of some free edges is at most 0, or that of their negatives at most minus
  /// their number. Edges that conflict with the latter go too.
  Absurdity fix(const Fact& fact);

  /// Does as `check::Closure::close`, for the prices on the left of `cap`, with its limit as the threshold.
  Absurdity close(const Sum& cap, Bases bases);
  /// The same with no prices: it fixes only bridges, and edges that close a cycle.
  Absurdity close(Bases bases) { return close({}, bases); }

  /// Shows that none of the others can join the first edge, as the checker does, and keeps those conflicts.
  Absurdity imply(Index edge, std::span<const Index> others, Bases bases);

  /// No stable set holds more of these members, as the checker has verified.
  Fact stable_set_row(std::vector<Index> members, Index limit);

 private:
  Fact conflict(Index a, Index b) const;
  Absurdity exclude_neighbours(std::span<const Index> edges);
  Absurdity refute_edge(Index edge, Bases bases);
  Fact conclude(Terms left, Sum sum, std::optional<Bases> bases, const check::State& sides);
  void use_fixings(Sum& sum, const check::State& sides);
  void lower_rest(Index edge, const BigInt& amount);

  const Instance& instance_;
  Writer& writer_;
  check::Conflicts conflicts_;
  check::Closure closure_;
  check::State sides_;
  std::vector<Fact> fixings_;
  std::vector<Index> fixed_by_;
  std::map<std::pair<Index, Index>, Name> implied_;
  using RowKey = std::pair<std::vector<Index>, Index>;
  std::unordered_map<RowKey, Name, boost::hash<RowKey>> stable_set_rows_;
  std::vector<BigInt> rest_;  // what a conclusion still lacks on each edge; zero between calls
  std::vector<Index> touched_;
};

}  // namespace stabletree::vipr
