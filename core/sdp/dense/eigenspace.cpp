#include "core/sdp/dense/eigenspace.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <utility>

#include "core/sdp/dense/factorisation.hpp"
#include "core/sdp/dense/transpose.hpp"

namespace stabletree::sdp {
namespace {

constexpr std::size_t negative_vectors = 4;
// An eigenvalue about to turn positive must be in the basis already, or the dual slack goes indefinite.
constexpr std::size_t spare_vectors = 10;
constexpr std::size_t rank_per_spare = 7;  // where that gives more
// The product kernel's tile is this wide.
constexpr std::size_t width_step = 16;
// New vectors are random, and need a few steps before their Ritz values say whether to add more.
constexpr std::size_t growth_pause = 2;
// The rank dips after a warm start, and the vectors are soon needed again.
constexpr std::size_t shrinking_pause = 10;
// The small eigenproblem cannot be interrupted, and beyond this it takes too long.
constexpr std::size_t largest_width = 512;
// Jacobi sweeps: from nothing, and with new vectors. A basis that is carried over is nearly right, and needs
// one only when the norm off the diagonal passes a share of that on it. At about a third, the steps diverge.
constexpr int cold_sweeps = 7;
constexpr int growth_sweeps = 2;
constexpr float largest_coupling = 0.06F;
// A rare sweep removes what stays below that, which would limit the accuracy.
constexpr std::size_t sweep_period = 24;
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

/// The norm below the diagonal of a leading block, over that of its diagonal without the dominant first
/// entry.
float coupling(const Matrix<float>& matrix, std::size_t size) {
  std::vector<float> columns(size);
  float diagonal = 0;
  for (std::size_t i = 1; i < size; ++i) {
    diagonal += matrix[i][i] * matrix[i][i];
    for (std::size_t j = 0; j < i; ++j) columns[j] += matrix[i][j] * matrix[i][j];
  }
  return std::sqrt(std::accumulate(columns.begin(), columns.end(), 0.0F) / diagonal);
}

}  // namespace

void Eigenspace::extend(std::size_t order) {
  if (order == basis_.rows()) return;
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
  const std::size_t wanted = rank_ + negative_vectors + std::max(spare_vectors, rank_ / rank_per_spare);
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

bool Eigenspace::rayleigh_ritz(const Loop& loop, const Matrix<float>& matrix) {
  bool definite = false;
  loop(2, [&](std::size_t task) {
    if (task == 0) {
      multiply(loop, matrix.view(), basis_.view(), image_);
      multiply_symmetric(loop, basis_.view().transposed(), image_.view(), reduced_);
    } else {
      multiply_symmetric(loop, basis_.view().transposed(), basis_.view(), gram_);
      definite = inverse_root(loop, gram_, root_);
    }
  });
  const bool sweep_due = calls_since_growth_ % sweep_period == 1 || coupled_;
  const int sweeps = width() == basis_.rows()   ? cold_sweeps
                     : calls_since_growth_ == 0 ? growth_sweeps
                     : sweep_due                ? 1
                                                : 0;
  if (!definite || !ritz_.solve(loop, reduced_, root_, sweeps)) return false;
  rank_ =
      static_cast<std::size_t>(std::ranges::count_if(ritz_.values, [](float value) { return value > 0; }));
  coupled_ = coupling(ritz_.reduced, width() - std::min(width(), negative_vectors)) > largest_coupling;
  return true;
}

Eigenspace::Strides Eigenspace::strides() const {
  const std::size_t columns = width();
  Strides strides{std::vector<float>(columns), std::vector<float>(columns)};
  if (columns == basis_.rows()) return strides;
  auto& [lengths, momenta] = strides;
  const std::size_t head = columns - negative_vectors;
  const float depth = std::max(-ritz_.values[head], least_depth) * depth_margin;
  for (std::size_t j = 0; j < head; ++j) {
    const float near = std::max(ritz_.values[j], 0.0F) + resolution * depth;
    const float far = std::max(ritz_.values[j], 0.0F) + depth;
    const float sum = std::sqrt(near) + std::sqrt(far);
    lengths[j] = 4 / (sum * sum);
    momenta[j] = (far - near) * (far - near) / (sum * sum * sum * sum);
  }
  // The power method, for the negative vectors.
  for (std::size_t j = head; j < columns; ++j) lengths[j] = -1 / std::max(-ritz_.values[j], depth);
  return strides;
}

// A band of rows is rotated, stepped and transposed while it is in the cache. Returns the vectors' squared
// lengths in each band.
Matrix<float> Eigenspace::step(const Loop& loop) {
  const std::size_t columns = width();
  const Strides stride = strides();
  Matrix<float> norms(block_count(basis_.rows(), thin_band), columns);
  transposed_.reshape(columns, basis_.rows());
  for_bands(loop, basis_.rows(), [&](std::size_t first, std::size_t count) {
    Matrix<float> rotated;
    rotated.reshape(3 * count, columns);
    for (std::size_t row = 0; const Matrix<float>* matrix : {&basis_, &image_, &velocity_})
      multiply(matrix->view().band(first, count), ritz_.vectors.view(),
               rotated[std::exchange(row, row + count)], rotated.stride());
    multiply(rotated.view().band(0, count), ritz_.reduced.view(), rotated[count], rotated.stride(),
             Store::subtract);
    with_simd(chosen_simd(), [&](auto) {
      float* const norm = norms[first / thin_band];
      for (std::size_t i = 0; i < count; ++i) {
        const float* const old = rotated[i];
        const float* const residual = rotated[count + i];
        const float* const moved = rotated[2 * count + i];
        float* const velocity = velocity_[first + i];
        float* const vector = basis_[first + i];
        for (std::size_t j = 0; j < columns; ++j)
          velocity[j] = stride.momenta[j] * moved[j] + stride.lengths[j] * residual[j];
        for (std::size_t j = 0; j < columns; ++j) {
          vector[j] = old[j] + velocity[j];
          norm[j] += vector[j] * vector[j];
        }
      }
      transpose(basis_[first], basis_.stride(), count, columns, transposed_[0] + first, transposed_.stride());
    });
  });
  return norms;
}

// The positive part of a nearly diagonal matrix is, to first order, its entries times the divided differences
// of max(θ, 0). The step has also lengthened the vectors, and early on by far too much to ignore.
void Eigenspace::expand(const Loop& loop, const Matrix<float>& norms, Matrix<float>& part) {
  const std::size_t columns = width();
  const std::vector<float>& values = ritz_.values;
  std::vector<float> scales(columns, 0);
  for (std::size_t band = 0; band < norms.rows(); ++band)
    std::transform(scales.begin(), scales.end(), norms[band], scales.begin(), std::plus{});
  for (float& scale : scales) scale = 1 / std::sqrt(scale);
  Matrix<float>& core = ritz_.reduced;
  for (std::size_t i = 0; i < columns; ++i) {
    for (std::size_t j = 0; j < columns; ++j) core[i][j] *= scales[i] * scales[j];
    for (std::size_t j = rank_; j < columns; ++j)
      core[i][j] *= i < rank_ ? values[i] / (values[i] - values[j]) : 0;
    for (std::size_t j = 0; i >= rank_ && j < rank_; ++j) core[i][j] = core[j][i];
  }
  multiply(loop, basis_.view(), core.view(), image_);
  multiply_symmetric(loop, image_.view(), transposed_.view(), part);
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
  if (!rayleigh_ritz(loop, matrix)) return Outcome::broken;
  if (abandon()) return Outcome::abandoned;
  expand(loop, step(loop), part);
  return Outcome::done;
}

}  // namespace stabletree::sdp
