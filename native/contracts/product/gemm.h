// The matrix product: matrices, or equal batches of them, with any strides; then a bias for each column; then ReLU.
#pragma once

#include "contracts/contract.h"

namespace x {

/// Any strides, so a transpose costs nothing.
template <class T> struct Matrix {
  const T* data;
  int64_t rowStride, columnStride;

  X_INLINE Matrix transposed() const { return {data, columnStride, rowStride}; }
  X_INLINE Matrix from(int64_t row, int64_t column) const {
    return {data + row * rowStride + column * columnStride, rowStride, columnStride};
  }
};

/// The dimensions before the last two, which have the same sizes in the result and in both operands.
struct BatchDims {
  int count;
  const int64_t *shape, *aStrides, *bStrides;
};

/// One call's checked operands. Of its sizes, only the depth can be 0.
template <class T> struct GemmOperands {
  int64_t batches, rows, columns, depth;
  BatchDims batchDims;
  /// The first matrix of each batch.
  Matrix<T> a, b;
  /// May be null.
  const T* bias;
  bool relu;
};

/// Throws unless `out` = `a` · `b` for matrices, or for equal batches of them.
void requireProduct(const View& out, const View& a, const View& b);

/// `Device::multiplyBatches` fills the contiguous [batches, rows, columns] result.
template <class Device>
void gemm(const Output& out, const View& a, const View& b, const std::optional<View>& bias, bool relu) {
  requireProduct(out, a, b);
  const int64_t count = out.numel();
  if (count == 0) return;
  const int last = out.ndim - 1;
  const int64_t rows = out.shape[last - 1];
  const int64_t columns = out.shape[last];
  visitAccumulator(out.dtype, [&]<class T>() {
    const GemmOperands<T> operands = {
        .batches = count / (rows * columns),
        .rows = rows,
        .columns = columns,
        .depth = a.shape[last],
        .batchDims = {.count = last - 1, .shape = out.shape, .aStrides = a.strides, .bStrides = b.strides},
        .a = {a.strided<T>(), a.strides[last - 1], a.strides[last]},
        .b = {b.strided<T>(), b.strides[last - 1], b.strides[last]},
        .bias = optionalVector<T>(bias, columns),
        .relu = relu,
    };
    Device::multiplyBatches(out.dense<T>(), operands);
  });
}

} // namespace x
