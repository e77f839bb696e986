// Seeded tiny instances, and their answers by enumeration.
#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <vector>

#include "core/model/problem.hpp"
#include "stabletree/instance.hpp"

namespace stabletree::test {

using EdgeSet = std::vector<EdgeId>;

#ifdef STABLETREE_SANITIZED
inline constexpr bool sanitized = true;
#else
inline constexpr bool sanitized = false;
#endif

/// Up to 8 vertices and 16 edges. The seeds cover ties, negative and decimal weights, bridges, disconnected
/// graphs and conflicts that leave no tree.
Instance tiny_instance(std::uint64_t seed);

/// A connected simple graph with weights from 1 to `heaviest`, and conflicts drawn with repetition.
Instance random_instance(std::uint32_t vertices, std::uint32_t edges, std::uint32_t conflicts,
                         std::uint64_t seed, std::uint32_t heaviest = 30);

/// The first vertex of `block` becomes the last of `chain`.
void append_block(Instance& chain, const Instance& block);

Problem problem_of(const Instance& instance);

std::vector<EdgeSet> all_stable_sets(const ConflictGraph& conflicts, std::uint32_t size);
std::vector<EdgeSet> all_spanning_trees(const Graph& graph);
std::vector<EdgeSet> all_stable_trees(const Problem& problem);

/// The least cost among the sets that agree with the decisions, or `infinite_cost`.
Cost cheapest(const std::vector<EdgeSet>& sets, std::span<const Cost> costs,
              std::span<const Decision> decisions = {});

/// The optimum in the instance's own weights; unset if there is no tree.
std::optional<double> brute_force_optimum(const Instance& instance);

std::filesystem::path source_folder();

/// Where tools/get-benchmark puts the public benchmark; unset if it is not there.
std::optional<std::filesystem::path> benchmark_folder();

}  // namespace stabletree::test
