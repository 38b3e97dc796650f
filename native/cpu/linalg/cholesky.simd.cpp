// The Cholesky factorization A = Uᵀ U, by halving. It works on the upper triangle, whose rows are contiguous.
#include "cpu/linalg/triangular.h"

namespace x::X_ISA {
namespace {

constexpr int64_t unblockedSize = 16;
/// Up to this size, updating both triangles costs less than cutting the product.
constexpr int64_t wholeUpdateSize = 128;

/// The upper triangle of `out` loses that of rowsᵀ · rows.
template <class T> void subtractGram(const Block<T>& out, Matrix<T> rows, int64_t depth) {
  if (out.rows <= wholeUpdateSize) return subtractProduct(out, rows.transposed(), rows, depth);
  const int64_t half = halfOf(out.rows, wholeUpdateSize / 2);
  subtractGram(out.part(0, 0, half, half), rows, depth);
  subtractProduct(out.part(0, half, half, out.rows - half), rows.transposed(), rows.from(0, half), depth);
  subtractGram(out.from(half, half), rows.from(0, half), depth);
}

template <class T> int64_t factorByRows(const Block<T>& a) {
  for (int64_t row = 0; row < a.rows; ++row) {
    if (!(a[row][row] > 0)) return row + 1;
    const T root = std::sqrt(a[row][row]);
    divide(a[row] + row, root, a.rows - row);
    a[row][row] = root;
    for (int64_t below = row + 1; below < a.rows; ++below)
      subtractScaled(a[below] + below, a[row] + below, a[row][below], a.rows - below);
  }
  return 0;
}

/// Returns 0, or the order of the first leading minor that is not positive.
template <class T> int64_t factor(const Block<T>& a) {
  if (a.rows <= unblockedSize) return factorByRows(a);
  const int64_t half = halfOf(a.rows, unblockedSize);
  if (const int64_t failed = factor(a.part(0, 0, half, half))) return failed;
  const Block<T> right = a.part(0, half, half, a.rows - half);
  solveTriangle<T>({.matrix = a.transposed(), .isUpper = false, .isUnit = false}, right);
  subtractGram(a.from(half, half), right.matrix(), half);
  const int64_t failed = factor(a.from(half, half));
  return failed == 0 ? 0 : half + failed;
}

/// Replaces each matrix by its factor U, and writes what `factor` returned to `info`.
void cholesky(const Output& matrices, const Output& info) {
  visitFloat(matrices.dtype, [&]<class T>() {
    const Batch<T> batch(matrices);
    require(batch.rows == batch.columns, "expected square matrices");
    int32_t* failures = info.flat<int32_t>(batch.count);
    batch.forEach([&](int64_t index) {
      const Block<T> a = batch[index];
      failures[index] = int32_t(factor(a));
      for (int64_t row = 1; row < a.rows; ++row) a.part(row, 0, 1, row).fill(0);
    });
  });
}

} // namespace

X_KERNELS(cholesky) { kernels.add<cholesky>("cholesky"); }

} // namespace x::X_ISA
