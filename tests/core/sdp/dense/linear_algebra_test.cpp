#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/sdp/dense/deflation.hpp"
#include "core/sdp/dense/eigenproblem.hpp"
#include "core/sdp/dense/eigenspace.hpp"
#include "core/sdp/dense/factorisation.hpp"
#include "core/sdp/dense/matrix.hpp"
#include "core/sdp/rounding.hpp"
#include "core/support/random.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::sdp {
namespace {

bool never() { return false; }

template <class T>
Matrix<T> random_integers(std::size_t rows, std::size_t columns, std::uint32_t largest, Random& random) {
  Matrix<T> matrix(rows, columns);
  for (std::size_t i = 0; i < rows; ++i) {
    for (std::size_t j = 0; j < columns; ++j) {
      matrix[i][j] = static_cast<T>(random.below(2 * largest + 1)) - static_cast<T>(largest);
    }
  }
  return matrix;
}

template <class T>
void expect_exact_products(std::uint32_t largest) {
  const std::vector<Simd> paths = supported_simd();
  Random random(0);
  for (unsigned trial = 0; trial < 192; ++trial) {
    const std::size_t rows = 1 + random.below(20);
    const std::size_t columns = 1 + random.below(110);
    const std::size_t depth = trial < 4 ? 0 : random.below(300);
    const Matrix<T> left = trial % 2 == 1 ? random_integers<T>(rows, depth + 1, largest, random)
                                          : random_integers<T>(depth + 1, rows, largest, random);
    const Matrix<T> right = random_integers<T>(depth + 1, columns, largest, random);
    const View<T> a = (trial % 2 == 1 ? left.view() : left.view().transposed()).block(0, 0, rows, depth);
    const Store store = (trial & 2U) != 0 ? Store::subtract : Store::assign;
    const Matrix<T> before = random_integers<T>(rows + 1, columns + 1, largest, random);
    Matrix<T> out = before;
    multiply(a, right.view().band(0, depth), out[0], out.stride(), store, paths[trial / 4 % paths.size()]);
    for (std::size_t i = 0; i <= rows; ++i) {
      for (std::size_t j = 0; j <= columns; ++j) {
        auto expected = static_cast<std::int64_t>(before[i][j]);
        if (i < rows && j < columns) {
          std::int64_t sum = 0;
          for (std::size_t k = 0; k < depth; ++k) {
            sum +=
                static_cast<std::int64_t>(*a.block(i, k, 1, 1).data) * static_cast<std::int64_t>(right[k][j]);
          }
          expected = store == Store::assign ? sum : expected - sum;
        }
        ASSERT_EQ(static_cast<std::int64_t>(out[i][j]), expected) << trial;
      }
    }
  }
}

TEST(Multiply, IsExactOnIntegersForEveryShapeAndKernel) {
  expect_exact_products<float>(100);
  expect_exact_products<double>(1U << 21U);
}

TEST(Multiply, RoundsAlikeWithAvx2AndAvx512) {
  if (supported_simd().back() != Simd::avx512) GTEST_SKIP() << "this processor has no AVX-512";
  Random random(0);
  const auto left = random_integers<float>(29, 400, 1U << 20U, random);
  const auto right = random_integers<float>(400, 77, 1U << 20U, random);
  std::array outs{Matrix<float>(29, 77), Matrix<float>(29, 77)};
  multiply(left.view(), right.view(), outs[0][0], outs[0].stride(), Store::assign, Simd::avx2);
  multiply(left.view(), right.view(), outs[1][0], outs[1].stride(), Store::assign, Simd::avx512);
  for (std::size_t i = 0; i < left.rows(); ++i)
    EXPECT_TRUE(std::equal(outs[0][i], outs[0][i] + 77, outs[1][i]));
}

/// H·diag(values)·H for a reflection H.
Matrix<float> with_eigenvalues(const std::vector<float>& values) {
  const std::size_t order = values.size();
  Matrix<float> mirror(order, order);
  Matrix<float> scaled(order, order);
  for (std::size_t i = 0; i < order; ++i) {
    for (std::size_t j = 0; j < order; ++j) {
      mirror[i][j] = (i == j ? 1.0F : 0.0F) - 2 / static_cast<float>(order);
      scaled[i][j] = mirror[i][j] * values[j];
    }
  }
  Matrix<float> matrix;
  multiply_symmetric(serial_loop, scaled.view(), mirror.view(), matrix);
  return matrix;
}

std::vector<float> falling_values(std::size_t order, float first) {
  std::vector<float> values(order);
  for (std::size_t i = 0; i < order; ++i) values[i] = first - 0.1F * static_cast<float>(i);
  return values;
}

TEST(Eigenspace, FindsThePositivePart) {
  for (const std::size_t order : {40, 150}) {
    std::vector<float> values = falling_values(order, 3.05F);
    values.back() = -200;
    const Matrix<float> matrix = with_eigenvalues(values);
    for (float& value : values) value = std::max(value, 0.0F);
    const Matrix<float> expected = with_eigenvalues(values);
    Eigenspace eigenspace;
    Matrix<float> part;
    for (int call = 0; call < 120; ++call) {
      ASSERT_EQ(eigenspace.positive_part(serial_loop, matrix, part, never), Eigenspace::Outcome::done);
    }
    EXPECT_EQ(eigenspace.rank(), 31U);
    EXPECT_LE(eigenspace.width(), 64U);
    for (std::size_t i = 0; i < order; ++i) {
      for (std::size_t j = 0; j < order; ++j) ASSERT_NEAR(part[i][j], expected[i][j], 1e-3);
    }
  }
}

TEST(Factorisation, LanczosFindsTheLeastEigenvalue) {
  const Matrix<float> matrix = with_eigenvalues(falling_values(120, 11));
  EXPECT_NEAR(least_eigenvalue(serial_loop, matrix.view(), falling_values(120, 1)), -0.9, 1e-2);
}

TEST(Deflation, RaisesTheLowestEigenvaluesToTheNext) {
  std::vector<float> values = falling_values(40, 3);
  values.back() = -5;
  Matrix<float> matrix = with_eigenvalues(values);
  const float level = deflate(serial_loop, matrix, with_eigenvalues(std::vector<float>(40, 1)));
  EXPECT_NEAR(level, -0.5, 0.02);
  for (float& value : values) value = std::max(value, -0.5F);
  const Matrix<float> expected = with_eigenvalues(values);
  for (std::size_t i = 0; i < 40; ++i) {
    for (std::size_t j = 0; j < 40; ++j) ASSERT_NEAR(matrix[i][j], expected[i][j], 0.02);
  }
}

TEST(Factorisation, CholeskySolvesTheExtraRowAndNoticesANegativeEigenvalue) {
  constexpr std::size_t order = 160;
  const auto load = [](const Matrix<float>& source) {
    Matrix<double> matrix(order + 1, order);
    for (std::size_t i = 0; i <= order; ++i) std::copy_n(source[i], order, matrix[i]);
    return matrix;
  };
  const Matrix<float> source = with_eigenvalues(falling_values(order + 1, 17));
  Matrix<double> factor = load(source);
  ASSERT_TRUE(cholesky(serial_loop, factor, never));
  for (std::size_t i = 0; i <= order; ++i) {
    for (std::size_t j = 0; j <= std::min(i, order - 1); ++j) {
      double sum = 0;
      for (std::size_t k = 0; k <= j; ++k) sum += factor[i][k] * factor[j][k];
      ASSERT_NEAR(sum, source[i][j], 1e-10);
    }
  }
  factor = load(with_eigenvalues(falling_values(order + 1, 15)));
  EXPECT_FALSE(cholesky(serial_loop, factor, never));
}

TEST(Rounding, WildNumbersGiveNoProofOrAValidOne) {
  const Problem problem = test::problem_of(test::random_instance(5, 8, 3, 0));
  const auto trees = test::all_stable_trees(problem);
  using Limits = std::numeric_limits<float>;
  int proofs = 0;
  for (const float wild :
       {Limits::quiet_NaN(), Limits::infinity(), -Limits::infinity(), Limits::max(), -1e15F, 1.0F}) {
    for (std::size_t place = 0; place < 25; ++place) {
      Dual dual{.lifted = {EdgeId{0}, EdgeId{1}, EdgeId{2}, EdgeId{3}},
                .slack = with_eigenvalues({5, 4, 3, 2, 1}),
                .products = {},
                .basis = with_eigenvalues({1, 1, 1, 1, 1}),
                .x = {1, 0.5, 0.5, 0, 1},
                .scale = 1000};
      dual.slack[place / 5][place % 5] = dual.slack[place % 5][place / 5] = wild;
      const auto rounded = round_dual(serial_loop, dual, never);
      const auto split = rounded ? evaluate(problem, *rounded, serial_loop, never) : std::nullopt;
      if (!split) continue;
      EXPECT_GE(test::cheapest(trees, split->multipliers), split->stable_set_bound);
      ++proofs;
    }
  }
  EXPECT_GE(proofs, 25);

  Matrix<float> broken = with_eigenvalues({5, 4, 3, 2, 1});
  broken[2][2] = Limits::quiet_NaN();
  Matrix<float> part;
  EXPECT_EQ(Eigenspace().positive_part(serial_loop, broken, part, never), Eigenspace::Outcome::broken);
}

TEST(BlockJacobi, SolvesTheGeneralisedProblemAtAnyOrder) {
  for (const std::size_t order : {1, 5, 12, 25, 70}) {
    Random random(order);
    Matrix<float> a(order, order);
    Matrix<float> b(order, order);
    for (std::size_t i = 0; i < order; ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        a[i][j] = a[j][i] = static_cast<float>(random.fraction() - 0.5);
        b[i][j] = b[j][i] = i == j ? 2 : static_cast<float>(random.fraction() / static_cast<double>(order));
      }
    }
    Matrix<float> used_up = a;
    Matrix<float> root;
    ASSERT_TRUE(inverse_root(serial_loop, b, root));
    Eigenproblem solution;
    ASSERT_TRUE(solution.solve(serial_loop, used_up, root, 8));
    const auto& [vectors, reduced, values] = solution;
    EXPECT_TRUE(std::ranges::is_sorted(values, std::greater{}));
    Matrix<float> left;
    Matrix<float> right;
    multiply(serial_loop, a.view(), vectors.view(), left);
    multiply(serial_loop, b.view(), vectors.view(), right);
    for (std::size_t j = 0; j < order; ++j) {
      float norm = 0;
      for (std::size_t i = 0; i < order; ++i) {
        ASSERT_NEAR(left[i][j], values[j] * right[i][j], 1e-3) << order;
        norm += vectors[i][j] * right[i][j];
      }
      EXPECT_NEAR(norm, 1, 1e-3);
    }
  }
}

}  // namespace
}  // namespace stabletree::sdp
