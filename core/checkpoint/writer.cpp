#include "core/checkpoint/writer.hpp"

#include <algorithm>
#include <cmath>

#include "core/io/bytes/binary.hpp"
#include "core/weights/scale.hpp"

namespace stabletree {
namespace {

namespace format = checkpoint_format;

constexpr std::size_t piece_size = std::size_t{1} << 16U;

void put_findings(BinaryWriter& out, const Problem& problem, const Findings& findings) {
  out.put(findings.bound).put<std::uint8_t>(findings.tree ? 1 : 0);
  if (findings.tree) out.put_all(*findings.tree);
  out.put(findings.multipliers_value);
  const Cost limit = multiplier_limit(problem.tree_size());
  for (const Cost multiplier : findings.multipliers) out.put(std::clamp(multiplier, -limit, limit));
  out.put<std::uint64_t>(findings.pool.size());
  for (const auto& set : findings.pool) out.put_all(set);
  out.put<std::uint8_t>(findings.closed ? 1 : 0).put<std::uint8_t>(findings.proof ? 1 : 0);
  if (findings.proof) out.put(*findings.proof);
}

void put_reduction(BinaryWriter& out, const Problem& problem, const Reduction& reduction) {
  std::vector<Fixing> fixings(problem.edge_count(), Fixing::out);
  for (const EdgeId edge : reduction.source) fixings[edge] = Fixing::free;
  for (const EdgeId edge : reduction.forced) fixings[edge] = Fixing::in;

  std::vector<Conflict> implied;
  std::vector<EdgeId> given_with(problem.edge_count(), no_edge);
  for (const EdgeId edge : reduction.problem.edges()) {
    const EdgeId source = reduction.source[edge];
    for (const EdgeId other : problem.conflicts.neighbours(source)) given_with[other] = source;
    for (const EdgeId other : reduction.problem.conflicts.neighbours(edge)) {
      if (edge < other && given_with[reduction.source[other]] != source)
        implied.push_back({source, reduction.source[other]});
    }
  }
  out.put_all(fixings).put_list(implied);
}

using Write = std::function<void(std::string_view)>;

void put_nodes(BinaryWriter& out, const Write& write, const Problem& problem, const OpenNodes& search) {
  const std::size_t words = format::stored_words(problem.edge_count());
  search.for_each([&](const Node& node) {
    out.put(std::max<Cost>(node.bound, 0));  // no weight is negative
    out.put(node.step).put<std::uint8_t>(node.semidefinite ? 1 : 0);
    out.put_all(node.free().first(words)).put_all(node.chosen().first(words));
    if (out.size() >= piece_size) write(out.take());
  });
  out.put(format::end_of_nodes);
}

// NOLINTNEXTLINE(misc-no-recursion)
void put_search(BinaryWriter& out, const Write& write, const Problem& problem, const OpenNodes* search,
                unsigned depth) {
  if (search == nullptr || depth > format::deepest_part)
    return static_cast<void>(out.put(format::SearchKind::none));
  const Reduction* reduction = search->reduction;
  const auto kind = reduction != nullptr ? format::SearchKind::reduced : format::SearchKind::whole;
  const auto content = search->for_each        ? format::Content::nodes
                       : search->parts.empty() ? format::Content::nothing
                                               : format::Content::parts;
  out.put(static_cast<std::uint8_t>(static_cast<unsigned>(kind) + static_cast<unsigned>(content)));
  if (reduction != nullptr) put_reduction(out, problem, *reduction);
  out.put(search->place);
  const Problem& left = reduction != nullptr ? reduction->problem : problem;
  if (search->for_each) put_nodes(out, write, left, *search);
  if (content != format::Content::parts) return;
  out.put<std::uint64_t>(search->parts.size());
  for (const OpenPart& part : search->parts) {
    out.put(part.step)
        .put(part.bound)
        .put<std::uint8_t>(part.closed ? 1 : 0)
        .put<std::uint8_t>(part.tree ? 1 : 0);
    if (part.tree) out.put_all(*part.tree);
    put_search(out, write, *part.problem, part.search.get(), depth + 1);
  }
}

}  // namespace

OpenNodes view_of(const SavedSearch& saved) {  // NOLINT(misc-no-recursion)
  OpenNodes view{saved.reduction ? &*saved.reduction : nullptr, nullptr, saved.place};
  if (saved.nodes)
    view.for_each = [&](const NodeVisitor& visit) { std::ranges::for_each(*saved.nodes, visit); };
  for (const auto& [problem, step, bound, tree, closed, search] : saved.parts)
    view.parts.push_back({problem, step, bound, tree, closed,
                          search ? std::make_unique<OpenNodes>(view_of(*search)) : nullptr});
  return view;
}

void write_checkpoint(const Write& write, const Problem& problem, const RunIdentity& identity,
                      const Findings& findings, const OpenNodes* search) {
  BinaryWriter out;
  out.put_all(format::magic).put(format::version).put(identity.fingerprint).put(problem.unit);
  const auto& [required, forbidden, cutoff] = identity.restrictions;
  const bool restricted = identity.restrictions != Restrictions();
  out.put(format::method_code(identity.method))
      .put<std::uint8_t>((identity.presolve ? format::presolved : 0) + (restricted ? format::restricted : 0))
      .put(identity.grid);
  if (restricted) out.put_list(required).put_list(forbidden).put(cutoff.value_or(HUGE_VAL));
  out.put_checksum();
  put_findings(out, problem, findings);
  put_search(out, write, problem, search, 0);
  out.put_checksum();
  write(out.take());
}

}  // namespace stabletree
