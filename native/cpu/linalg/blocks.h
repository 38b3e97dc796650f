// The pieces that the factorizations are made of: parts of row-major matrices, and operations on their rows.
#pragma once

#include <cmath>
#include <limits>

#include "cpu/product/gemm.h"
#include "runtime/scratch.h"

namespace x::X_ISA {

/// A part of a matrix whose rows are contiguous.
template <class T> struct Block {
  T* data;
  int64_t rows, columns, stride;

  T* operator[](int64_t row) const { return data + row * stride; }
  Block part(int64_t row, int64_t column, int64_t height, int64_t width) const {
    return {data + row * stride + column, height, width, stride};
  }
  /// All that lies below and to the right of an element, with its row and column.
  Block from(int64_t row, int64_t column) const { return part(row, column, rows - row, columns - column); }
  Matrix<T> matrix() const { return {data, stride, 1}; }
  Matrix<T> transposed() const { return {data, 1, stride}; }

  void fill(T value) const {
    for (int64_t row = 0; row < rows; ++row)
      for (int64_t column = 0; column < columns; ++column) (*this)[row][column] = value;
  }
};

/// A block in working memory, whose rows start on vector boundaries.
template <class T> class ScratchBlock : private Scratch<T>, public Block<T> {
public:
  ScratchBlock(int64_t rows, int64_t columns)
      : Scratch<T>(rows * roundUp(columns, lanes<T>)),
        Block<T>{Scratch<T>::data(), rows, columns, roundUp(columns, lanes<T>)} {}

  using Block<T>::data, Block<T>::fill, Block<T>::operator[];
};

/// The matrices of a contiguous [batch, rows, columns] tensor.
template <class T> struct Batch {
  int64_t count, rows, columns;
  T* data;

  explicit Batch(const Output& tensor)
      : count(tensor.size(0)),
        rows(tensor.size(1)),
        columns(tensor.size(2)),
        data(tensor.dense<T>({count, rows, columns})) {}
  Block<T> operator[](int64_t index) const { return {data + index * rows * columns, rows, columns, columns}; }

  /// Calls `body(index)` for each matrix. The threads share the matrices if there are enough, or else the work of each.
  void forEach(const auto& body) const {
    if (rows == 0 || columns == 0) return;
    forProducts(count, rows, columns, 16 * smaller(rows, columns), [&](int64_t begin, int64_t end) {
      for (int64_t index = begin; index < end; ++index) body(index);
    });
  }
};

/// Where a recursive algorithm cuts `size`: near the middle, at a multiple of `unit`, which must be less than `size`.
inline int64_t halfOf(int64_t size, int64_t unit) { return roundUp(size / 2, unit); }

/// target −= factor · source
template <class T> X_INLINE void subtractScaled(T* target, const T* source, T factor, int64_t length) {
  forVectors<T>(length, [&](int64_t at, auto count) {
    storeFirst(target + at, loadFirst(target + at, count) - factor * loadFirst(source + at, count), count);
  });
}

/// target = factor · source
template <class T> X_INLINE void copyScaled(T* target, const T* source, T factor, int64_t length) {
  forVectors<T>(
      length, [&](int64_t at, auto count) { storeFirst(target + at, factor * loadFirst(source + at, count), count); });
}

/// Divides, since the reciprocal of a tiny divisor would overflow.
template <class T> X_INLINE void divide(T* values, T divisor, int64_t length) {
  forVectors<T>(
      length, [&](int64_t at, auto count) { storeFirst(values + at, loadFirst(values + at, count) / divisor, count); });
}

template <class T> T innerProduct(const T* a, const T* b, int64_t length) {
  constexpr int64_t block = 64 * lanes<T>;
  double total = 0;
  for (int64_t start = 0; start < length; start += block) {
    Vec<T> sum = {};
    forVectors<T>(smaller(block, length - start), [&](int64_t at, auto count) {
      sum += loadFirst(a + start + at, count) * loadFirst(b + start + at, count);
    });
    total += sumLanes(sum);
  }
  return T(total);
}

/// The largest magnitude, or NaN if there is one.
template <class T> T largestMagnitude(const T* values, int64_t length) {
  const auto largerOrNan = [](Vec<T> a, Vec<T> b) { return (a > b) | (a != a) ? a : b; };
  Vec<T> largest = {};
  forVectors<T>(length, [&](int64_t at, auto count) {
    const Vec<T> value = loadFirst(values + at, count);
    largest = largerOrNan(largest, value < 0 ? -value : value);
  });
  return foldLanes(largest, largerOrNan);
}

/// target = factor · source, for a source with any strides.
template <class T> void copyScaled(const Block<T>& target, Matrix<T> source, T factor) {
  for (int64_t row = 0; row < target.rows; ++row) {
    const T* values = source.from(row, 0).data;
    if (source.columnStride == 1) copyScaled(target[row], values, factor, target.columns);
    else
      for (int64_t column = 0; column < target.columns; ++column)
        target[row][column] = factor * values[column * source.columnStride];
  }
}

/// out = a · b, or out += a · b.
template <class T>
void multiplyInto(const Block<T>& out, Matrix<T> a, Matrix<T> b, int64_t depth, bool accumulate = false) {
  multiply<T>({.rows = out.rows,
               .columns = out.columns,
               .depth = depth,
               .a = a,
               .b = b,
               .out = out.data,
               .outStride = out.stride,
               .accumulate = accumulate});
}

/// out −= a · b. The product can only add, so `b` is negated first.
template <class T> void subtractProduct(const Block<T>& out, Matrix<T> a, Matrix<T> b, int64_t depth) {
  if (depth == 0 || out.rows == 0 || out.columns == 0) return;
  const Scratch<T> memory(depth * out.columns);
  const Block<T> negated = {memory.data(), depth, out.columns, out.columns};
  copyScaled(negated, b, T(-1));
  // A single column is contiguous either way, and the product is fastest along the sum.
  multiplyInto(out, a, out.columns == 1 ? Matrix<T>{negated.data, 1, depth} : negated.matrix(), depth, true);
}

} // namespace x::X_ISA
