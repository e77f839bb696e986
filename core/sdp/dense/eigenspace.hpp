// The positive part of a symmetric matrix that changes slowly.
//
// A full decomposition costs as much as dozens of matrix products. This keeps a basis of the positive
// eigenspace, with a few spare vectors, and spends one product a call: a Rayleigh-Ritz step within the basis
// and a heavy-ball step out of it. A few more vectors follow the most negative eigenvalues. They take those
// outliers out of the way, and the last of them tells how long a step is stable.
#pragma once

#include <vector>

#include "core/sdp/dense/eigenproblem.hpp"
#include "core/support/random.hpp"

namespace stabletree::sdp {

class Eigenspace {
 public:
  enum class Outcome : std::uint8_t { done, abandoned, broken };

  /// Writes an estimate of the matrix's positive part, if done. A numerical breakdown is final.
  Outcome positive_part(const Loop& loop, const Matrix<float>& matrix, Matrix<float>& part,
                        const Abandon& abandon);

  /// Follows the matrix when it grows by rows and columns of zeros.
  void extend(std::size_t order);

  /// Goes on from the basis of a similar matrix, whose first `rank` vectors were positive.
  void adopt(Matrix<float> basis, std::size_t rank);
  const Matrix<float>& basis() const { return basis_; }

  std::size_t rank() const { return rank_; }
  std::size_t width() const { return basis_.columns(); }

 private:
  /// Of the heavy ball, for each vector.
  struct Strides {
    std::vector<float> lengths;
    std::vector<float> momenta;
  };

  void fit_width(std::size_t order);
  bool rayleigh_ritz(const Loop& loop, const Matrix<float>& matrix);
  Strides strides() const;
  Matrix<float> step(const Loop& loop);
  void expand(const Loop& loop, const Matrix<float>& norms, Matrix<float>& part);

  Matrix<float> basis_;  // a vector in each column, by falling Ritz value
  Matrix<float> image_;
  Matrix<float> velocity_;
  Matrix<float> reduced_;
  Matrix<float> gram_;
  Matrix<float> root_;
  Matrix<float> transposed_;  // the vectors, in rows
  Matrix<float> spare_;
  Eigenproblem ritz_;
  std::size_t rank_ = 0;
  std::size_t calls_since_growth_ = 0;
  bool coupled_ = false;  // whether the Ritz vectors need a sweep
  Random random_{0};
};

}  // namespace stabletree::sdp
