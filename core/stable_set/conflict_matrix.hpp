#pragma once

#include <stdexcept>

#include "core/model/large_cliques.hpp"
#include "core/stable_set/bitset.hpp"

namespace stabletree {

/// H as a dense bit matrix. Built only for a problem that is about to be searched, or to get cutting planes.
class ConflictMatrix {
 public:
  /// Keeps the matrix within 200 MB.
  static constexpr std::size_t most_edges = 40'000;

  explicit ConflictMatrix(const ConflictGraph& conflicts)
      : words_(words_within_limit(conflicts.edge_count())),
        rows_(words_ * conflicts.edge_count()),
        cliques_(conflicts.large_cliques()) {
    for (const EdgeId edge : conflicts.edges()) {
      const std::span row(&rows_[edge * words_], words_);
      for (const EdgeId other : conflicts.neighbours(edge)) bits::insert(row, other);
    }
  }

  std::size_t words() const { return words_; }
  bits::View neighbours(EdgeId edge) const { return {rows_.data() + edge * words_, words_}; }

  const LargeCliques& large_cliques() const { return *cliques_; }

 private:
  static std::size_t words_within_limit(std::size_t edge_count) {
    if (edge_count > most_edges)
      throw std::logic_error("stabletree has a defect: too many edges for a bit matrix");
    return bits::words_for(edge_count);
  }

  std::size_t words_;
  bits::Set rows_;
  std::shared_ptr<const LargeCliques> cliques_;
};

}  // namespace stabletree
