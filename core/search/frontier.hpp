#pragma once

#include <span>
#include <utility>
#include <vector>

#include "core/search/subproblem.hpp"

namespace stabletree {

/// The open nodes, least bound first, within a memory allowance.
class Frontier {
 public:
  explicit Frontier(std::size_t allowance) : allowance_(allowance) {}

  bool empty() const { return heap_.empty(); }
  std::span<const Node> nodes() const { return heap_; }
  Cost bound() const { return heap_.empty() ? infinite_cost : heap_.front().bound; }

  /// The share of the allowance in use. At 1 the search must go on depth first.
  double fill() const { return static_cast<double>(bytes_) / static_cast<double>(allowance_); }

  /// The mean x of the warm nodes with the least bounds; empty if there is none.
  std::vector<double> mean_point(std::size_t edge_count) const;

  /// When memory runs short, the nodes that will be needed last give up their warm starts.
  void push(Node node);
  Node pop();

  /// Drops the nodes whose bound is above the threshold.
  void prune(Cost threshold);

  /// The storage of what it has dropped, so that the caller can choose who spends the time to free it.
  std::vector<Node> take_refuse() { return std::exchange(refuse_, {}); }

 private:
  void drop_warm_starts();
  void recount();

  std::vector<Node> heap_;
  std::vector<Node> refuse_;
  std::size_t allowance_;
  std::size_t bytes_ = 0;
  std::size_t warm_bytes_ = 0;
};

}  // namespace stabletree
