// What a run leaves for the next one. docs/checkpoints.md has the format.
//
// Every tree lighter than the saved one costs at least the saved bound, and if there is one, some optimal
// tree survives the saved reduction and lies in a saved node. A later run knows a tree at least as light, so
// that still holds for it.
#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "core/model/reduction.hpp"
#include "core/presolve/restrictions.hpp"
#include "core/search/subproblem.hpp"
#include "core/weights/scale.hpp"
#include "stabletree/options.hpp"

namespace stabletree {

/// A checkpoint resumes only the run that agrees with it in all of this.
struct RunIdentity {
  std::uint64_t fingerprint = 0;  ///< With the exact weights, unless the grid is the first.
  std::optional<Method> method;   ///< Unset for `solve`.
  bool presolve = false;
  std::string_view (*name_of)(Method) = [](Method) {
    return std::string_view();
  };  ///< For messages; empty if unknown.
  GridVersion grid = GridVersion::tiered;
  Restrictions restrictions{};
};

/// How far a certificate had been written.
struct ProofMark {
  std::uint64_t bytes = 0;
  std::uint64_t checksum = 0;  ///< Of those bytes.
  StepId last_step = 0;
  Cost bound = 0;  ///< That they prove.
};

/// What any method knows, in the instance's own edges.
struct Findings {
  Cost bound = 0;
  std::optional<std::vector<EdgeId>> tree;
  std::vector<Cost> multipliers;
  Cost multipliers_value = -infinite_cost;  ///< Stays so until a method has proved something with them.
  std::vector<std::vector<EdgeId>> pool;    ///< Stable sets of a tree's size.
  std::optional<ProofMark> proof{};
  bool closed = false;  ///< No tree is lighter, not even by less than the costs can show.
};

/// What is known of an independent part, in its own edges and costs.
template <class Search>
struct PartState {
  std::shared_ptr<const Problem> problem;
  StepId step = 0;
  Cost bound = 0;
  std::optional<std::vector<EdgeId>> tree{};
  bool closed = false;
  std::unique_ptr<Search> search{};
};

/// It has nodes, or parts, or only its reduction.
struct SavedSearch {
  std::optional<Reduction> reduction;      ///< Unset if the problem itself was searched.
  std::optional<std::vector<Node>> nodes;  ///< Cold, and numbered in the reduction.
  ProofPlace place{};
  std::vector<PartState<SavedSearch>> parts{};  ///< As `independent_parts` lists those of the reduction.
};

using SavedPart = PartState<SavedSearch>;

struct Checkpoint {
  Findings findings;
  std::optional<SavedSearch> search;
};

namespace checkpoint_format {

inline constexpr std::string_view magic = "stabletree checkpoint\n";
inline constexpr std::uint32_t version = 3;

/// The header has the sum of those that apply.
enum Flag : std::uint8_t { presolved = 1, restricted = 2 };

/// A search starts with the sum of one of each.
enum class SearchKind : std::uint8_t { none, whole, reduced };
enum class Content : std::uint8_t { nodes = 0, parts = 4, nothing = 8 };

/// Parts lie within so many others at most. A deeper one keeps its bound and tree.
inline constexpr unsigned deepest_part = 16;

/// Stands where the next node's bound would.
inline constexpr Cost end_of_nodes = -1;

constexpr std::uint8_t method_code(std::optional<Method> method) {
  return method ? static_cast<std::uint8_t>(static_cast<unsigned>(*method) + 1) : 0;
}

/// The words of a node's bitset that are stored: memory has more, for the sake of vector loops.
constexpr std::size_t stored_words(std::size_t edge_count) {
  return (edge_count + bits::word_bits - 1) / bits::word_bits;
}

}  // namespace checkpoint_format
}  // namespace stabletree
