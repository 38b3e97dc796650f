// The LU factorization with partial pivoting, by halving the columns.
#include "cpu/linalg/triangular.h"

namespace x::X_ISA {
namespace {

constexpr int64_t panelColumns = 16;

template <class T> void swapValues(T* a, T* b, int64_t length) {
  forVectors<T>(length, [&](int64_t at, auto count) {
    const Vec<T> first = loadFirst(a + at, count), second = loadFirst(b + at, count);
    storeFirst(a + at, second, count);
    storeFirst(b + at, first, count);
  });
}

/// The place of the first largest magnitude, or 0 if there is a NaN.
template <class T> int64_t findPivot(const T* values, int64_t length) {
  const T largest = largestMagnitude(values, length);
  for (int64_t at = 0; at < length; ++at)
    if (std::abs(values[at]) == largest) return at;
  return 0;
}

template <class T> struct Factorization {
  Block<T> a;
  /// The row that each step exchanged its own with, counted from 1.
  int32_t* pivots;
  bool exchangesRows;
  /// The first step whose pivot was zero, counted from 1.
  int32_t firstZero = 0;

  /// Factors a few columns in a transposed copy, where each is contiguous.
  void factorPanel(int64_t start, int64_t width) {
    const int64_t height = a.rows - start;
    const Block<T> source = a.part(start, start, height, width);
    const ScratchBlock<T> panel(width, height);
    for (int64_t row = 0; row < height; ++row)
      for (int64_t column = 0; column < width; ++column) panel[column][row] = source[row][column];
    for (int64_t step = 0; step < width; ++step) {
      T* const column = panel[step];
      const int64_t pivot = step + (exchangesRows ? findPivot(column + step, height - step) : 0);
      pivots[start + step] = int32_t(start + pivot + 1);
      if (pivot != step) {
        for (int64_t other = 0; other < width; ++other) std::swap(panel[other][step], panel[other][pivot]);
        swapValues(a[start + step], a[start + pivot], a.columns);
      }
      const int64_t below = height - step - 1;
      if (column[step] != 0) divide(column + step + 1, column[step], below);
      else if (firstZero == 0) firstZero = int32_t(start + step + 1);
      for (int64_t other = step + 1; other < width; ++other)
        subtractScaled(panel[other] + step + 1, column + step + 1, panel[other][step], below);
    }
    copyScaled(source, panel.transposed(), T(1));
  }

  /// Applies the steps of `width` factored columns to the `count` columns after them.
  void eliminate(int64_t start, int64_t width, int64_t count) const {
    const int64_t next = start + width;
    const Block<T> upper = a.part(start, next, width, count);
    solveTriangle<T>({.matrix = a.from(start, start).matrix(), .isUpper = false, .isUnit = true}, upper);
    subtractProduct(a.part(next, next, a.rows - next, count), a.from(next, start).matrix(), upper.matrix(), width);
  }

  void factorColumns(int64_t start, int64_t width) {
    if (width <= panelColumns) return factorPanel(start, width);
    const int64_t half = halfOf(width, panelColumns);
    factorColumns(start, half);
    eliminate(start, half, width - half);
    factorColumns(start + half, width - half);
  }
};

/// Replaces each matrix by L below its diagonal and U on and above it. `info` gets the first zero pivot.
void luFactor(const Output& matrices, const Output& pivots, const Output& info, bool exchangesRows) {
  visitFloat(matrices.dtype, [&]<class T>() {
    const Batch<T> batch(matrices);
    const int64_t steps = smaller(batch.rows, batch.columns);
    require(batch.rows <= INT32_MAX, "too many rows");
    int32_t* exchanges = pivots.dense<int32_t>({batch.count, steps});
    int32_t* failures = info.flat<int32_t>(batch.count);
    batch.forEach([&](int64_t index) {
      Factorization<T> lu = {batch[index], exchanges + index * steps, exchangesRows};
      lu.factorColumns(0, steps);
      if (batch.columns > steps) lu.eliminate(0, steps, batch.columns - steps);
      failures[index] = lu.firstZero;
    });
  });
}

/// For each row of L · U, the row of the factored matrix that it equals.
void pivotOrder(const Output& out, const View& pivots) {
  const int64_t count = out.size(0), rows = out.size(1), steps = pivots.size(1);
  int64_t* order = out.dense<int64_t>({count, rows});
  const int32_t* exchanges = pivots.dense<int32_t>({count, steps});
  require(steps <= rows, "more pivots than rows");
  for (int64_t index = 0; index < count && rows > 0; ++index, order += rows, exchanges += steps) {
    for (int64_t row = 0; row < rows; ++row) order[row] = row;
    for (int64_t step = 0; step < steps; ++step) {
      const int64_t pivot = exchanges[step];
      require(pivot >= 1 && pivot <= rows, "pivots must lie in [1, ", rows, "], got ", pivot);
      std::swap(order[step], order[pivot - 1]);
    }
  }
}

} // namespace

X_KERNELS(lu) {
  kernels.add<luFactor>("luFactor");
  kernels.add<pivotOrder>("pivotOrder");
}

} // namespace x::X_ISA
