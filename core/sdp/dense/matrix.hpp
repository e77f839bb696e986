// Dense matrices and their product. Eigen fixes its instruction set when it is compiled, and a BLAS brings
// threads and process-wide state of its own, so the one kernel that matters is our own.
#pragma once

#include <boost/align/aligned_allocator.hpp>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/sdp/dense/bands.hpp"
#include "core/support/simd.hpp"

namespace stabletree::sdp {

/// A read-only window on a matrix. One of its steps is 1.
template <class T>
struct View {
  const T* data;
  std::size_t rows;
  std::size_t columns;
  std::size_t row_step;
  std::size_t column_step;

  View transposed() const { return {data, columns, rows, column_step, row_step}; }
  View block(std::size_t row, std::size_t column, std::size_t height, std::size_t width) const {
    return {data + row * row_step + column * column_step, height, width, row_step, column_step};
  }
  View band(std::size_t row, std::size_t height) const { return block(row, 0, height, columns); }
};

/// Stored by rows.
template <class T>
class Matrix {
 public:
  Matrix() = default;
  Matrix(std::size_t rows, std::size_t columns) { reset(rows, columns); }

  /// Fills with zeros.
  void reset(std::size_t rows, std::size_t columns) { reset(serial_loop, rows, columns); }

  /// The same, with a task to each band.
  void reset(const Loop& loop, std::size_t rows, std::size_t columns) {
    reshape(rows, columns);
    for_bands(loop, rows, [&](std::size_t first, std::size_t count) {
      std::fill_n((*this)[first], count * stride_, T{0});
    });
  }

  /// Leaves the entries unspecified.
  void reshape(std::size_t rows, std::size_t columns) {
    rows_ = rows;
    columns_ = columns;
    // An odd number of cache lines to a row spreads a column over all cache sets.
    constexpr std::size_t line = 64 / sizeof(T);
    stride_ = (((columns + line - 1) / line) | 1U) * line;
    values_.resize(rows * stride_);
  }

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }
  std::size_t stride() const { return stride_; }
  T* operator[](std::size_t row) { return values_.data() + row * stride_; }
  const T* operator[](std::size_t row) const { return values_.data() + row * stride_; }
  View<T> view() const { return {values_.data(), rows_, columns_, stride_, 1}; }

 private:
  /// Aligned to cache lines, and leaves new entries as it finds them.
  template <class U>
  struct Allocator : boost::alignment::aligned_allocator<U, 64> {
    template <class Other>
    struct rebind {  // NOLINT(readability-identifier-naming): the standard fixes these names
      using other = Allocator<Other>;  // NOLINT(readability-identifier-naming)
    };
    static void construct(U* /*place*/) {}
  };

  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::size_t stride_ = 0;
  std::vector<T, Allocator<T>> values_;
};

enum class Store : std::uint8_t { assign, subtract };

/// Stores a·b in the rows that start at `out`, `stride` apart. For float and double. Each entry is a plain
/// sum of products, so it is exact on integers whose partial sums the type can hold.
template <class T>
void multiply(View<T> a, View<T> b, T* out, std::size_t stride, Store store = Store::assign,
              Simd simd = chosen_simd());

/// out = a·b, a task to each tile.
void multiply(const Loop& loop, View<float> a, View<float> b, Matrix<float>& out);

/// out = a·b for a product known to be symmetric, at half the cost.
void multiply_symmetric(const Loop& loop, View<float> a, View<float> b, Matrix<float>& out);

/// Replaces a square matrix by the mean of itself and its transpose.
void symmetrise(const Loop& loop, Matrix<float>& matrix);

}  // namespace stabletree::sdp
