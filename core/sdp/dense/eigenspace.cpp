#include "core/sdp/dense/eigenspace.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/sdp/dense/eigenproblem.hpp"

namespace stabletree::sdp {
namespace {

constexpr std::size_t negative_vectors = 4;
// An eigenvalue about to turn positive must be in the basis already, or the dual slack goes indefinite.
constexpr std::size_t spare_vectors = 10;
// The product kernel's tile is this wide.
constexpr std::size_t width_step = 16;
// New vectors are random, and need a few steps before their Ritz values say whether to add more.
constexpr std::size_t growth_pause = 2;
// The rank dips after a warm start, and the vectors are soon needed again.
constexpr std::size_t shrinking_pause = 10;
// The small eigenproblem cannot be interrupted, and beyond this it takes too long.
constexpr std::size_t largest_width = 512;
constexpr int cold_sweeps = 7;
// Up to this order the basis is the whole space.
constexpr std::size_t small_order = 48;

// The depth of the spectrum is estimated from above. The floor is the size of a typical eigenvalue of X.
constexpr float depth_margin = 1.1F;
constexpr float least_depth = 1;
// The heavy ball is tuned to separate eigenvalues that lie this share of the depth apart.
constexpr float resolution = 0.0005F;

/// An entry of a random vector of about unit length.
float noise(Random& random, std::size_t length) {
  return static_cast<float>((random.fraction() - 0.5) * std::sqrt(12 / static_cast<double>(length)));
}

}  // namespace

void Eigenspace::extend(std::size_t order) {
  for (Matrix<float>* matrix : {&basis_, &velocity_}) {
    spare_.reset(order, width());
    for (std::size_t i = 0; i < matrix->rows(); ++i) std::copy_n((*matrix)[i], width(), spare_[i]);
    std::swap(*matrix, spare_);
  }
}

void Eigenspace::adopt(Matrix<float> basis, std::size_t rank) {
  // Rows have been deleted, which can leave the vectors dependent.
  constexpr float disturbance = 0.004F;
  basis_ = std::move(basis);
  for (std::size_t i = 0; i < basis_.rows(); ++i) {
    for (std::size_t j = 0; j < width(); ++j) basis_[i][j] += disturbance * noise(random_, basis_.rows());
  }
  velocity_.reset(basis_.rows(), width());
  rank_ = rank;
}

void Eigenspace::fit_width(std::size_t order) {
  const std::size_t old = width();
  const std::size_t wanted = rank_ + negative_vectors + spare_vectors;
  std::size_t columns = old;
  ++calls_since_growth_;
  if (old == 0 || (wanted > old && old < largest_width && calls_since_growth_ > growth_pause)) {
    columns = (old / width_step + 1) * width_step;
    calls_since_growth_ = 0;
  } else if (wanted + width_step + width_step / 4 <= old && calls_since_growth_ > shrinking_pause) {
    columns = old - width_step;
  }
  // Near the full order, random vectors are nearly dependent and nothing is saved.
  if (order <= small_order || 4 * columns > 3 * order) {
    basis_.reset(order, order);
    velocity_.reset(order, order);
    for (std::size_t i = 0; i < order; ++i) basis_[i][i] = 1;
    return;
  }
  if (columns == old) return;
  const std::size_t tail = std::min(old, negative_vectors);
  const std::size_t head = std::min(old, columns) - tail;
  for (Matrix<float>* matrix : {&basis_, &velocity_}) {
    spare_.reset(order, columns);
    for (std::size_t i = 0; i < order; ++i) {
      if (old > 0) {
        std::copy_n((*matrix)[i], head, spare_[i]);
        std::copy_n((*matrix)[i] + old - tail, tail, spare_[i] + columns - tail);
      }
      if (matrix != &basis_) continue;
      for (std::size_t j = head; j < columns - tail; ++j) spare_[i][j] = noise(random_, order);
    }
    std::swap(*matrix, spare_);
  }
}

bool Eigenspace::rayleigh_ritz(const Loop& loop) {
  Matrix<float> gram;
  // Only a basis that is carried over is nearly right.
  const int sweeps = width() == basis_.rows() ? cold_sweeps : calls_since_growth_ == 0 ? 2 : 1;
  multiply_symmetric(loop, basis_.view().transposed(), basis_.view(), gram);
  multiply_symmetric(loop, basis_.view().transposed(), image_.view(), rotation_);
  if (!solve_eigenproblem(loop, rotation_, gram, sweeps, values_)) return false;
  for (Matrix<float>* matrix : {&basis_, &image_, &velocity_}) {
    multiply(loop, matrix->view(), rotation_.view(), spare_);
    std::swap(*matrix, spare_);
  }
  rank_ = static_cast<std::size_t>(std::ranges::count_if(values_, [](float value) { return value > 0; }));
  return true;
}

void Eigenspace::step(const Loop& loop) {
  const std::size_t columns = width();
  const std::size_t head = columns - negative_vectors;
  const float depth = std::max(-values_[head], least_depth) * depth_margin;
  std::vector<float> lengths(columns);
  std::vector<float> momenta(columns, 0);
  for (std::size_t j = 0; j < head; ++j) {
    const float near = std::max(values_[j], 0.0F) + resolution * depth;
    const float far = std::max(values_[j], 0.0F) + depth;
    const float sum = std::sqrt(near) + std::sqrt(far);
    lengths[j] = 4 / (sum * sum);
    momenta[j] = (far - near) * (far - near) / (sum * sum * sum * sum);
  }
  // The power method, for the negative vectors.
  for (std::size_t j = head; j < columns; ++j) lengths[j] = -1 / std::max(-values_[j], depth);
  for_bands(loop, basis_.rows(), [&](std::size_t first, std::size_t count) {
    for (std::size_t i = first; i < first + count; ++i) {
      float* vector = basis_[i];
      float* velocity = velocity_[i];
      const float* image = image_[i];
      for (std::size_t j = 0; j < columns; ++j) {
        velocity[j] = momenta[j] * velocity[j] + lengths[j] * (image[j] - values_[j] * vector[j]);
        vector[j] += velocity[j];
      }
    }
  });
}

void Eigenspace::expand(const Loop& loop, Matrix<float>& part) {
  const std::size_t order = basis_.rows();
  // The step has lengthened the vectors, and early on by far too much to ignore.
  std::vector<float> scales(rank_, 0);
  for_bands(loop, rank_, [&](std::size_t first, std::size_t count) {
    std::array<float, thin_band> sums{};
    for (std::size_t i = 0; i < order; ++i) {
      for (std::size_t j = 0; j < count; ++j) sums[j] += basis_[i][first + j] * basis_[i][first + j];
    }
    std::copy_n(sums.begin(), count, &scales[first]);
  });
  for (std::size_t j = 0; j < rank_; ++j) scales[j] = std::sqrt(values_[j] / scales[j]);
  spare_.reshape(order, rank_);
  for_bands(loop, order, [&](std::size_t first, std::size_t count) {
    for (std::size_t i = first; i < first + count; ++i)
      std::transform(scales.begin(), scales.end(), basis_[i], spare_[i], std::multiplies{});
  });
  multiply_symmetric(loop, spare_.view(), spare_.view().transposed(), part);
}

Eigenspace::Outcome Eigenspace::positive_part(const Loop& loop, const Matrix<float>& matrix,
                                              Matrix<float>& part, const Abandon& abandon) {
  const std::size_t order = matrix.rows();
  const bool first = width() == 0;
  fit_width(order);
  if (first && width() < order) {
    // The solver starts from a matrix of rank one, whose first row is its eigenvector.
    for (std::size_t i = 0; i < order; ++i) basis_[i][0] = matrix[0][i] / matrix[0][0];
  }
  multiply(loop, matrix.view(), basis_.view(), image_);
  if (abandon()) return Outcome::abandoned;
  if (!rayleigh_ritz(loop)) return Outcome::broken;
  if (abandon()) return Outcome::abandoned;
  if (width() < order) step(loop);
  expand(loop, part);
  return Outcome::done;
}

}  // namespace stabletree::sdp
