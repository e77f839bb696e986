#pragma once

#include <span>
#include <vector>

#include "core/model/graph.hpp"
#include "core/sdp/dense/matrix.hpp"
#include "core/sdp/product.hpp"

namespace stabletree::sdp {

/// The state of the iteration, from which a similar problem can go on. Nothing in it is trusted.
struct WarmStart {
  struct Cut {
    Product product;
    float multiplier;
  };

  struct Scalars {
    Cost centre;  ///< Of the weights, which are standardised by this and their spread.
    double spread;
    float penalty;
    float slack_ratio;
    float border;
    std::uint32_t rank;
    std::uint32_t iterations;  ///< That its own problem has had.
  };

  Scalars scalars{};
  std::vector<EdgeId> edges;  ///< Those lifted. The rows of the matrices are the constant and then these.
  Matrix<float> iterate;
  Matrix<float> basis;  ///< Of the iterate's positive eigenspace.
  std::vector<Cut> cuts;

  /// The same for another graph. `names` has each edge's number there, or `no_edge`. Throws `Error` if
  /// the edges or the cuts do not belong to `from`.
  WarmStart renamed(const Graph& from, const Graph& to, std::span<const EdgeId> names) const;

  /// In half precision, for an open node.
  std::vector<std::uint16_t> pack() const;
  /// Throws `Error` if the sizes do not add up.
  static WarmStart unpack(std::span<const std::uint16_t> packed);
};

}  // namespace stabletree::sdp
