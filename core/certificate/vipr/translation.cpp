#include "core/certificate/vipr/translation.hpp"

#include <fmt/ranges.h>

#include <numeric>

#include "core/certificate/vipr/replay.hpp"

namespace stabletree::vipr {
namespace {

struct Obstacle {
  check::Transcript::Kind kind;
  std::string_view what;
  std::string_view technique;
};

// The format cannot multiply inequalities, add variables, or discard a tree for a better one.
constexpr auto obstacles = std::to_array<Obstacle>({
    {check::Transcript::Kind::squares, "a semidefinite bound", "sdp"},
    {check::Transcript::Kind::refutation, "clause learning", "sat"},
    {check::Transcript::Kind::free_edges, "taking the lightest edges that have no conflict", "presolve"},
});

/// Folds the ledger without them. Throws `Error` if the claim needs one.
void avoid_obstacles(check::Transcript& transcript, const std::string& name) {
  std::vector<std::string_view> met;
  std::vector<std::string_view> techniques;
  for (const auto& [kind, what, technique] : obstacles) {
    for (std::size_t entry = 0; entry < transcript.steps.size(); ++entry) {
      if (transcript.steps[entry].kind == kind) transcript.ledger.discard(entry);
    }
    if (std::ranges::count(transcript.steps, kind, &check::Transcript::Step::kind) == 0) continue;
    met.push_back(what);
    techniques.push_back(technique);
  }
  if (transcript.ledger.fold() >= transcript.claimed_cost) return;
  throw Error(fmt::format(
      "{}: the proof rests on {}, which VIPR's format cannot express; solve again with --disable {}", name,
      fmt::join(met, " and "), fmt::join(techniques, ",")));
}

/// One pass over the whole proof.
class Prover {
 public:
  Prover(const Instance& instance, const check::Verdict& verdict, const check::Transcript& transcript,
         Writer& writer)
      : instance_(instance),
        verdict_(verdict),
        transcript_(transcript),
        grid_(*transcript.grid),
        writer_(writer),
        state_(instance, writer) {}

  /// Shows that every tree weighs at least the claim, or an absurdity.
  Fact prove() {
    if (verdict_.status == Status::infeasible) return exceed_cost(nullptr);
    Terms weights;
    for (Index edge = 0; edge < instance_.edges.size(); ++edge)
      weights.emplace_back(edge, grid_.weights()[edge]);
    const Split split = writer_.split(merged(std::move(weights)), transcript_.least_weight - 1);
    const Fact cost = exceed_cost(&split.within);
    return writer_.join(split, cost.absurd() ? cost : refute_weight(0, cost, Sum().add(split.within)),
                        split.beyond);
  }

 private:
  Absurdity start() {
    std::vector<Index> all(instance_.edges.size());
    std::iota(all.begin(), all.end(), 0);
    check::Components forest(instance_.vertices);
    const auto rank = static_cast<Index>(std::ranges::count_if(
        instance_.edges, [&](const Edge& edge) { return forest.unite(edge.u, edge.v); }));
    if (rank + 1 < instance_.vertices) {
      return state_.conclude({}, Sum()
                                     .add({writer_.rank_row(all, rank), {}, rank})
                                     .add({writer_.size_row(), {}, instance_.vertices - 1}, -1));
    }
    std::vector<Index> banned = verdict_.premises.forbidden;
    for (const auto& [a, b] : instance_.conflicts) {
      if (a == b) banned.push_back(a);
    }
    for (const Index edge : banned) {
      if (state_.sides()[edge] == Side::free) state_.fix(writer_.conflict(edge, edge));
    }
    if (verdict_.premises.required.empty()) return std::nullopt;
    if (Fact fact = state_.conclude({}, Sum().add(writer_.requirement())); fact.absurd()) return fact;
    return state_.fix(writer_.requirement());
  }

  Fact exceed_cost(const Fact* lighter) {
    if (auto absurdity = start()) return *absurdity;
    return Replay(transcript_, state_, writer_, lighter)
        .exceed(0, grid_.costs(), Bases::trees, grid_.unit(), transcript_.claimed_cost - 1);
  }

  /// `cost` bounds the digits of this tier and those below from below. So it bounds this tier's own. Either
  /// they are higher still, which outweighs the lower tiers, or it bounds those too. `known` has the tiers
  /// above.
  Fact refute_weight(std::size_t index, const Fact& cost, Sum known) {  // NOLINT(misc-no-recursion)
    const check::Grid::Tier& tier = grid_.tiers()[index];
    Terms whole;
    for (const auto& [edge, units] : cost.left) whole.emplace_back(edge, units / tier.radix * tier.radix);
    const Fact digits =
        writer_.round(state_.conclude(std::move(whole), Sum().add(cost), Bases::sets), tier.radix);
    const auto refute_with = [&](const Fact& bound) {
      return state_.conclude({}, Sum(known).add(bound, tier.step), Bases::sets);
    };
    if (Fact fact = refute_with(digits); fact.absurd()) return fact;
    expect(index + 1 < grid_.tiers().size());
    const Split split = writer_.split(negated(digits.left), -digits.limit);
    const Fact higher = refute_with(split.beyond);
    expect(higher.absurd());
    Sum rest = Sum().add(cost).add(split.within, tier.radix);
    const Fact lower = state_.conclude(rest.left, rest);
    return writer_.join(split, refute_weight(index + 1, lower, known.add(digits, tier.step)), higher);
  }

  const Instance& instance_;
  const check::Verdict& verdict_;
  const check::Transcript& transcript_;
  const check::Grid& grid_;
  Writer& writer_;
  ProvedState state_;
};

}  // namespace

check::Verdict translate(const Instance& instance, const Source& certificate, OutputFile& file) {
  check::Transcript transcript;
  check::Verdict verdict = check::check_certificate(instance, certificate, &transcript);
  if (!verdict.fault.empty()) throw Error(verdict.fault);
  avoid_obstacles(transcript, certificate.name);
  const Claim claim{verdict.lower_bound ? std::optional(transcript.least_weight) : std::nullopt,
                    transcript.tree};
  const ExactWeights& weights = transcript.grid->weights();
  for (std::size_t edge = 0; edge < weights.size(); ++edge) {
    if (weights.slack(edge) != 0)
      throw Error(
          certificate.name +
          ": a weight has more digits than the certificate kept, so a proof cannot state the objective");
  }
  Writer writer(instance, verdict.premises, weights);
  writer.start_file(file, claim, Prover(instance, verdict, transcript, writer).prove());
  writer.end_file(claim, Prover(instance, verdict, transcript, writer).prove());
  return verdict;
}

}  // namespace stabletree::vipr
