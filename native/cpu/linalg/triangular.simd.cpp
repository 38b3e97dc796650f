// Triangular systems. Halving the triangle leaves nearly all of the work to the matrix product.
#include "cpu/linalg/triangular.h"

namespace x::X_ISA {
namespace {

constexpr int64_t substitutedRows = 16;

/// Substitution in `vectors` registers' worth of columns, of which the last may be partly used.
template <int vectors, class T>
X_INLINE void substituteStrip(const Triangle<T>& triangle, const Block<T>& b, int64_t column, auto lastCount) {
  const auto read = [&](int64_t row, int vector) {
    const T* at = b[row] + column + vector * lanes<T>;
    return vector < vectors - 1 ? load(at) : loadFirst(at, lastCount);
  };
  const auto rowAt = [&](int64_t step) { return triangle.isUpper ? b.rows - 1 - step : step; };
  Vec<T> solved[substitutedRows][vectors];
  for (int64_t step = 0; step < b.rows; ++step) {
    const int64_t row = rowAt(step);
    Vec<T> rest[vectors];
    X_UNROLL for (int vector = 0; vector < vectors; ++vector) rest[vector] = read(row, vector);
    for (int64_t known = 0; known < step; ++known) {
      const T factor = *triangle.matrix.from(row, rowAt(known)).data;
      X_UNROLL for (int vector = 0; vector < vectors; ++vector) rest[vector] -= factor * solved[known][vector];
    }
    X_UNROLL for (int vector = 0; vector < vectors; ++vector) {
      solved[step][vector] = triangle.isUnit ? rest[vector] : rest[vector] / *triangle.matrix.from(row, row).data;
      T* at = b[row] + column + vector * lanes<T>;
      if (vector < vectors - 1) store(at, solved[step][vector]);
      else storeFirst(at, solved[step][vector], lastCount);
    }
  }
}

template <class T> void substitute(const Triangle<T>& triangle, const Block<T>& b) {
  constexpr int64_t strip = 4 * lanes<T>;
  parallelFor(ceilDiv(b.columns, strip), 4 * b.rows * b.rows, [&](int64_t begin, int64_t end) {
    const int64_t last = smaller(b.columns, end * strip);
    int64_t column = begin * strip;
    for (; column + strip <= last; column += strip)
      substituteStrip<4>(triangle, b, column, std::integral_constant<int, lanes<T>>());
    for (; column < last; column += lanes<T>) substituteStrip<1>(triangle, b, column, smaller(lanes<T>, last - column));
  });
}

/// `values` is [batch, n, k] and becomes the solution. `matrices` is [batch, n, n], with any strides.
void solveTriangular(const Output& values, const View& matrices, bool isUpper, bool isUnit) {
  visitFloat(values.dtype, [&]<class T>() {
    const Batch<T> batch(values);
    matrices.requireShape({batch.count, batch.rows, batch.rows});
    const T* first = matrices.strided<T>();
    batch.forEach([&](int64_t index) {
      const Matrix<T> matrix = {first + index * matrices.strides[0], matrices.strides[1], matrices.strides[2]};
      solveTriangle<T>({matrix, isUpper, isUnit}, batch[index]);
    });
  });
}

} // namespace

template <class T> void solveTriangle(const Triangle<T>& triangle, const Block<T>& b) {
  if (b.rows <= substitutedRows) return substitute(triangle, b);
  const int64_t half = halfOf(b.rows, substitutedRows);
  // The rows that are solved first, and those that then depend on them.
  const int64_t first = triangle.isUpper ? half : 0, firstCount = triangle.isUpper ? b.rows - half : half;
  const int64_t second = triangle.isUpper ? 0 : half;
  const Block<T> known = b.part(first, 0, firstCount, b.columns);
  const Block<T> rest = b.part(second, 0, b.rows - firstCount, b.columns);
  solveTriangle<T>({triangle.matrix.from(first, first), triangle.isUpper, triangle.isUnit}, known);
  subtractProduct(rest, triangle.matrix.from(second, first), known.matrix(), firstCount);
  solveTriangle<T>({triangle.matrix.from(second, second), triangle.isUpper, triangle.isUnit}, rest);
}

template void solveTriangle(const Triangle<float>&, const Block<float>&);
template void solveTriangle(const Triangle<double>&, const Block<double>&);

X_KERNELS(triangular) { kernels.add<solveTriangular>("solveTriangular"); }

} // namespace x::X_ISA
