#pragma once

#include "cpu/linalg/blocks.h"

namespace x::X_ISA {

/// A matrix from which outer products are subtracted one after another. They are collected and applied as one matrix
/// product, and until then every read is corrected for them. All vectors are indexed as in the whole matrix.
template <class T> class DeferredMatrix {
public:
  explicit DeferredMatrix(const Block<T>& matrix)
      : matrix(matrix), lefts(capacity, matrix.rows), rights(capacity, matrix.columns) {}

  /// Gives up the rows and columns before these.
  void shrinkTo(int64_t row, int64_t column) { top = row, left = column; }

  void readFirstRow(T* out) const {
    copyScaled(out + left, matrix[top] + left, T(1), width());
    for (int64_t term = 0; term < pending; ++term)
      subtractScaled(out + left, rights[term] + left, lefts[term][top], width());
  }

  void readFirstColumn(T* out) const {
    for (int64_t row = top; row < matrix.rows; ++row) out[row] = matrix[row][left];
    for (int64_t term = 0; term < pending; ++term)
      subtractScaled(out + top, lefts[term] + top, rights[term][left], height());
  }

  /// out = factor · matrix · vector
  void multiplyRight(T* out, const T* vector, T factor) const {
    multiplyInto<T>({out + top, 1, height(), height()}, {vector + left, width(), 1},
                    matrix.from(top, left).transposed(), width());
    correct(out + top, lefts.from(0, top), rights.from(0, left), vector + left, factor);
  }

  /// out = factor · vector · matrix
  void multiplyLeft(T* out, const T* vector, T factor) const {
    multiplyInto<T>({out + left, 1, width(), width()}, {vector + top, height(), 1}, matrix.from(top, left).matrix(),
                    height());
    correct(out + left, rights.from(0, left), lefts.from(0, top), vector + top, factor);
  }

  /// matrix −= column · row
  void subtract(const T* column, const T* row) {
    copyScaled(lefts[pending] + top, column + top, T(1), height());
    copyScaled(rights[pending] + left, row + left, T(1), width());
    if (++pending < capacity) return;
    subtractProduct(matrix.from(top, left), lefts.from(0, top).transposed(), rights.from(0, left).matrix(), pending);
    pending = 0;
  }

private:
  static constexpr int64_t capacity = 32;

  int64_t height() const { return matrix.rows - top; }
  int64_t width() const { return matrix.columns - left; }

  void correct(T* out, const Block<T>& alongOut, const Block<T>& alongVector, const T* vector, T factor) const {
    for (int64_t term = 0; term < pending; ++term)
      subtractScaled(out, alongOut[term], innerProduct(alongVector[term], vector, alongVector.columns),
                     alongOut.columns);
    copyScaled(out, out, factor, alongOut.columns);
  }

  const Block<T> matrix;
  const ScratchBlock<T> lefts, rights;
  int64_t top = 0, left = 0, pending = 0;
};

} // namespace x::X_ISA
