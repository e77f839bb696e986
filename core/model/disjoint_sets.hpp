#pragma once

#include <utility>
#include <vector>

#include "core/model/graph.hpp"

namespace stabletree {

/// Union-find with union by size and path halving.
class DisjointSets {
 public:
  explicit DisjointSets(std::uint32_t count = 0) { reset(count); }

  void reset(std::uint32_t count) {
    parent_.resize(count);
    for (const VertexId vertex : Ids<VertexId>(count)) parent_[vertex] = vertex;
    size_.assign(count, 1);
  }

  VertexId find(VertexId vertex) {
    while (parent_[vertex] != vertex) vertex = parent_[vertex] = parent_[parent_[vertex]];
    return vertex;
  }

  std::uint32_t size_of(VertexId vertex) { return size_[find(vertex)]; }

  /// Starts the cache misses of a later `unite`.
  [[gnu::always_inline]] void prefetch(Ends ends) const {
    __builtin_prefetch(&parent_[ends.u]);
    __builtin_prefetch(&parent_[ends.v]);
  }

  /// False if the ends were joined already.
  bool unite(Ends ends) {
    if (parent_[ends.u] == parent_[ends.v]) return false;  // the usual case, once one set is large
    VertexId large = find(ends.u);
    VertexId small = find(ends.v);
    if (large == small) return false;
    if (size_[large] < size_[small]) std::swap(large, small);
    parent_[small] = large;
    size_[large] += size_[small];
    return true;
  }

  /// Numbers the sets from 0, writes each vertex's number, and returns how many there are.
  std::uint32_t label(std::vector<VertexId>& labels) {
    labels.resize(parent_.size());
    std::uint32_t count = 0;
    for (const VertexId vertex : Ids<VertexId>(parent_.size())) {
      if (parent_[vertex] == vertex) labels[vertex] = VertexId{count++};
    }
    for (const VertexId vertex : Ids<VertexId>(parent_.size())) labels[vertex] = labels[find(vertex)];
    return count;
  }

 private:
  std::vector<VertexId> parent_;
  std::vector<std::uint32_t> size_;
};

}  // namespace stabletree
