#include "cpu/product/gemm_transposed.h"

#include "cpu/product/gemm_panels.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace x::X_ISA {
namespace {

/// `p` with aᵀ packed, in blocks of `depthStep` rows.
template <class T> struct TransposedProduct {
  const Product<T>& p;
  const int64_t paddedRows = roundUp(p.rows, tileColumns<T>), panelCount = paddedRows / tileColumns<T>;
  /// Half of the cache is left for a task's sums, and for `b` to pass through.
  const int64_t deepest = smaller(512, packedBytes / 2 / (paddedRows * int64_t(sizeof(T))));
  const int64_t depthStep = roundUp(ceilDiv(p.depth, ceilDiv(p.depth, deepest)), 16);
  const Scratch<T> panels{p.depth * paddedRows};

  void pack() const {
    parallelFor(ceilDiv(p.depth, depthStep), depthStep * p.rows, [&](int64_t begin, int64_t end) {
      for (int64_t k = begin * depthStep; k < end * depthStep; k += depthStep)
        packPanels(&panels[k * paddedRows], p.a.transposed().from(k, 0), smaller(depthStep, p.depth - k), p.rows);
    });
  }

  /// The columns of the result from `begin` to `end`.
  void multiply(int64_t begin, int64_t end) const {
    constexpr int64_t width = tileColumns<T>;
    const int64_t stride = paddedRows + lanes<T>;
    const Scratch<T> sums((end - begin) * stride);
    const auto stripOf = [&](int64_t k, int64_t column) {
      return Walk::over(p.b.from(k, column).data, smaller(tileRows, end - column), smaller(depthStep, p.depth - k),
                        p.b.columnStride);
    };
    for (int64_t k = 0; k < p.depth; k += depthStep) {
      const int64_t depth = smaller(depthStep, p.depth - k);
      const bool isLast = k + depth == p.depth;
      for (int64_t column = begin; column < end; column += tileRows) {
        Lookahead next(panelCount, column + tileRows < end ? stripOf(k, column + tileRows) : stripOf(k + depth, begin));
        TileProduct<T> tile = {depth,
                               p.b.from(k, column).data,
                               p.b.columnStride,
                               1,
                               &panels[k * paddedRows],
                               nullptr,
                               &sums[(column - begin) * stride],
                               stride};
        tile.accumulate = k > 0;
        tile.rowBias = isLast && p.columnBias ? p.columnBias + column : nullptr;
        tile.relu = isLast && p.relu;
        for (int64_t row = 0; row < p.rows; row += width, tile.b += width * depth, tile.out += width) {
          tile.columnBias = isLast && p.rowBias ? p.rowBias + row : nullptr;
          tile.upcoming = next.step();
          multiplyTile(tile, smaller(tileRows, end - column), smaller(width, p.rows - row));
        }
      }
    }
    moveGrid({p.out + begin, p.outStride, 1}, {sums.data(), 1, stride}, dtypeOf<T>(), p.rows, end - begin);
  }
};

} // namespace

template <class T> void multiplyTransposed(const Product<T>& p) {
  const TransposedProduct<T> transposed = {p};
  transposed.pack();
  // Whole strips, and whole cache lines of the result. The cut leaves each sum's order alone.
  constexpr int64_t unit = 8 * tileRows;
  const int64_t units = ceilDiv(p.columns, unit), threads = availableThreads();
  const int64_t unitsInCache = larger(1, packedBytes / 2 / (unit * transposed.paddedRows * int64_t(sizeof(T))));
  const int64_t wanted = smaller(4 * threads, p.columns * p.depth / (taskWork / 2));
  const int64_t needed = larger(ceilDiv(units, unitsInCache), threads == 1 ? 1 : wanted);
  const int64_t tasks = needed == 1 ? 1 : smaller(units, roundUp(needed, threads));
  parallelTasks(tasks, [&](int64_t task) {
    transposed.multiply(partStart(units, tasks, task) * unit,
                        smaller(p.columns, partStart(units, tasks, task + 1) * unit));
  });
}

template void multiplyTransposed(const Product<float>&);
template void multiplyTransposed(const Product<double>&);

} // namespace x::X_ISA
