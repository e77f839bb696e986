#include "stabletree/stabletree.hpp"

#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <cmath>

#include "parallel/methods/methods.hpp"
#include "parallel/presolve/presolve.hpp"
#include "parallel/run/certificate_file.hpp"
#include "parallel/run/options.hpp"

namespace stabletree {
namespace {

void take_hints(const Options& options, Board& board) {
  const std::vector<double>& multipliers = options.multipliers;
  if (!multipliers.empty() && multipliers.size() != board.problem().edge_count())
    throw Error("multipliers: there must be one for each edge");
  if (!std::ranges::all_of(multipliers, [](double value) { return std::isfinite(value); }))
    throw Error("multipliers: each must be finite");
  if (options.initial_solution.empty()) return;
  std::vector<EdgeId> tree;
  for (const std::uint32_t edge : options.initial_solution) tree.push_back(EdgeId{edge});
  if (!is_stable_tree(board.problem(), tree))
    throw Error("initial_solution: not a conflict-free spanning tree");
  board.offer_tree(tree);
}

/// `method` is unset for `solve`.
void dispatch(Run run, std::optional<Method> method, Budget& budget) {
  const bool named = method && method != Method::automatic;
  const bool reducing = run.options().presolve.value_or(!named);
  if (run.cutoff() == 0 && !run.tree()) return;  // disconnected
  if (!named) run_mst(run);
  if (reducing) run = presolve(run, budget);
  if (run.bound() >= run.cutoff() && (reducing || !named)) return;
  if (named) {
    run_named_method(run, *method, budget);
  } else if (method) {
    run_automatic(run, reducing, budget);
  } else {
    run_solve(run, reducing, budget);
  }
}

Result execute(const Instance& instance, const Options& options, std::optional<Method> method) {
  Budget budget(limits_of(options));
  validate(instance);
  Board board(instance, options, budget, !method || method == Method::automatic);
  take_hints(options, board);
  std::optional<CertificateFile> certificate;
  if (!options.certificate.empty()) certificate.emplace(options.certificate, instance, board.scale());
  const unsigned threads = thread_count(options);
  try {
    tbb::task_arena(static_cast<int>(threads)).execute([&] {
      dispatch(Run(board, options, certificate ? &*certificate : nullptr), method, budget);
    });
  } catch (const std::bad_alloc&) {
    budget.end(Stop::memory_limit);  // what the board holds was proved before
  }
  Result result = board.result();
  result.threads = threads;
  try {
    if (certificate) certificate->close(result, board.bound());
  } catch (const Error& error) {
    throw WriteError(error, std::move(result));
  }
  return result;
}

}  // namespace

Result bound(const Instance& instance, const Options& options) {
  return execute(instance, options, options.method);
}

Result solve(const Instance& instance, const Options& options) {
  return execute(instance, options, std::nullopt);
}

std::string_view version() { return STABLETREE_VERSION; }

}  // namespace stabletree
