// The matrix product, for other kernels to build on. T is float or double.
#pragma once

#include "contracts/product/gemm.h"
#include "cpu/product/register_tile.h"
#include "runtime/parallel.h"

namespace x::X_ISA {

/// out[rows × columns] = a[rows × depth] · b[depth × columns].
template <class T> struct Product {
  int64_t rows, columns, depth;
  Matrix<T> a, b;
  T* out = nullptr;
  int64_t outStride = 0;
  /// Adds to what `out` holds.
  bool accumulate = false;
  /// Added to each row and each column, if not null; and then ReLU.
  const T *rowBias = nullptr, *columnBias = nullptr;
  bool relu = false;
};

/// Runs on the thread pool, or inline from within a task. The result is the same either way.
template <class T> void multiply(const Product<T>& product);

/// Calls `body(begin, end)` for ranges of `count` equal products. The threads share the products if there are enough,
/// and otherwise the work of each.
void forProducts(int64_t count, int64_t rows, int64_t columns, int64_t depth, const auto& body) {
  if (count < 4 * availableThreads() && count % availableThreads() != 0) body(0, count);
  else parallelFor(count, rows * columns * smaller(depth, taskWork) / 8 + 256, body);
}

} // namespace x::X_ISA
