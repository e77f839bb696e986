#include "parallel/bounds/ascent/race.hpp"

#include <algorithm>

namespace stabletree {
namespace {

constexpr Work proposal_length = 1'000;

}  // namespace

std::vector<std::unique_ptr<Evaluation>> Race::run(std::unique_ptr<Evaluation> first,
                                                   const Platform& platform, Budget& budget) const {
  std::vector<std::unique_ptr<Evaluation>> entries;
  entries.push_back(std::move(first));
  std::vector<Oracle::Call*> calls{&entries[0]->call()};
  std::vector<Cost> proposal;
  bool proposing = false;
  const auto proposing_job = [&] {
    proposing = true;
    return Job{.length = proposal_length,
               .evaluate = [&, step = entries.size()](Budget& own) { proposal = propose(step, own); },
               .commit =
                   [&](Work) {
                     calls.push_back(&entries.emplace_back(begin(std::move(proposal)))->call());
                     proposing = false;
                   }};
  };
  coordinate(platform, budget, [&]() -> std::optional<Job> {
    const auto leader = std::ranges::find_if_not(calls, &Oracle::Call::satisfied);
    if (leader == calls.end() || (*leader)->finished() || (*leader)->work() >= allowance) return std::nullopt;
    if (auto job = (*leader)->next()) return job;
    std::size_t busy = 0;
    for (const Oracle::Call* call : calls) busy += call->jobs_under_way();
    if (busy >= platform.cores()) return std::nullopt;
    if (!proposing && entries.size() < most_steps) return proposing_job();
    for (auto call = leader + 1; call != calls.end(); ++call) {
      if (auto job = (*call)->next()) return job;
    }
    return std::nullopt;
  });
  return entries;
}

}  // namespace stabletree
