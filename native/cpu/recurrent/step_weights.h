// The weights that every step multiplies by, packed once. A thread gets the same units at each step, so its share of
// the weights stays in its cache.
#pragma once

#include "cpu/product/gemm_panels.h"
#include "runtime/scratch.h"

namespace x::X_ISA {

/// Some sequences of one step, and up to `tileColumns` of their units.
struct StepBlock {
  int64_t firstRow, endRow, firstUnit, units;
};

/// Calls `body(StepBlock)` in parallel for `rows` × `units`, where a unit of a row costs `products` multiply-adds.
template <class T> void forStepBlocks(int64_t rows, int64_t units, int64_t products, const auto& body) {
  // The cut leaves each sum's order alone, so it may follow the thread count.
  const int64_t across = ceilDiv(units, tileColumns<T>), threads = availableThreads();
  const bool isSmall = larger(rows, tileRows) * units * products < 8 * taskWork;
  const bool isEven = across % threads == 0 || across >= 4 * threads;
  const int64_t down = isSmall || isEven ? 1 : smaller(ceilDiv(rows, tileRows), larger(2, ceilDiv(threads, across)));
  const auto run = [&](int64_t task) {
    const int64_t unit = task / down * tileColumns<T>;
    body(StepBlock{.firstRow = partStart(rows, down, task % down),
                   .endRow = partStart(rows, down, task % down + 1),
                   .firstUnit = unit,
                   .units = smaller(tileColumns<T>, units - unit)});
  };
  if (!isSmall) return parallelTasks(across * down, run);
  for (int64_t task = 0; task < across; ++task) run(task);
}

/// A matrix of `depth` rows, whose columns are `gates` runs of `units`.
template <class T> class StepWeights {
public:
  /// Packing costs about as much as a step, so it is left out for a single one. A null matrix is never used.
  StepWeights(Matrix<T> matrix, int64_t depth, int64_t gates, int64_t units, int64_t steps)
      : matrix(matrix),
        depth(depth),
        gates(gates),
        units(units),
        isPacked(steps > 1 && matrix.data),
        panels(isPacked ? depth * gates * roundUp(units, width) : 0) {
    if (!isPacked) return;
    forStepBlocks<T>(1, units, gates * depth, [&](StepBlock block) {
      for (int64_t gate = 0; gate < gates; ++gate)
        packPanels(panelOf(gate, block), columnsOf(gate, block), depth, block.units);
    });
  }

  /// The product of the block's rows with its units of one gate. `rows` and `out` point at the block's first row, and
  /// `out` also at its first unit.
  void multiplyInto(T* out, int64_t outStride, const T* rows, int64_t gate, StepBlock block, bool accumulate) const {
    const int64_t count = block.endRow - block.firstRow;
    if (count <= 0) return;
    if (!isPacked) {
      return multiply<T>({.rows = count,
                          .columns = block.units,
                          .depth = depth,
                          .a = {rows, depth, 1},
                          .b = columnsOf(gate, block),
                          .out = out,
                          .outStride = outStride,
                          .accumulate = accumulate});
    }
    const int64_t strips = ceilDiv(count, tileRows);
    for (int64_t k = 0; k < depth; k += depthStep) {
      for (int64_t strip = 0; strip < strips; ++strip) {
        const int64_t row = partStart(count, strips, strip);
        multiplyTile<T>({.depth = smaller(depthStep, depth - k),
                         .a = rows + row * depth + k,
                         .aRowStride = depth,
                         .aDepthStride = 1,
                         .b = panelOf(gate, block) + k * width,
                         .bOffsets = nullptr,
                         .out = out + row * outStride,
                         .outStride = outStride,
                         .accumulate = accumulate || k > 0},
                        partStart(count, strips, strip + 1) - row, block.units);
      }
    }
  }

  /// Calls `body` for the blocks of a step with `rows` rows.
  void forBlocks(int64_t rows, const auto& body) const {
    if (isPacked) return forStepBlocks<T>(rows, units, gates * depth, body);
    // The general product chooses its method by the number of rows, which must therefore not follow the thread count.
    parallelFor(ceilDiv(units, width), rows * gates * depth, [&](int64_t begin, int64_t end) {
      for (int64_t unit = begin * width; unit < smaller(units, end * width); unit += width)
        body(StepBlock{.firstRow = 0, .endRow = rows, .firstUnit = unit, .units = smaller(width, units - unit)});
    });
  }

  /// out[count × units] = rows[count × depth] · matrix, for a matrix of one gate.
  void multiplyAll(T* out, const T* rows, int64_t count, bool accumulate) const {
    forBlocks(count, [&](StepBlock block) {
      multiplyInto(out + block.firstRow * units + block.firstUnit, units, rows + block.firstRow * depth, 0, block,
                   accumulate);
    });
  }

private:
  static constexpr int64_t width = tileColumns<T>, depthStep = 256;

  Matrix<T> columnsOf(int64_t gate, StepBlock block) const { return matrix.from(0, gate * units + block.firstUnit); }
  T* panelOf(int64_t gate, StepBlock block) const { return &panels[(block.firstUnit * gates + gate * width) * depth]; }

  const Matrix<T> matrix;
  const int64_t depth, gates, units;
  const bool isPacked;
  const Scratch<T> panels;
};

/// Calls `body(row, unit, count)` for each vector of a block, as `forVectors` does.
template <class T> X_INLINE void forUnits(StepBlock block, auto body) {
  for (int64_t row = block.firstRow; row < block.endRow; ++row)
    forVectors<T>(
        block.units, [&](int64_t at, int64_t count)
                         __attribute__((always_inline)) { body(row, block.firstUnit + at, count); });
}

/// Reads one vector of each gate, from a row in which they lie `units` apart.
template <class T, int gates>
X_INLINE void loadGates(Vec<T> (&values)[gates], const T* row, int64_t units, int64_t count) {
  X_UNROLL for (int gate = 0; gate < gates; ++gate) values[gate] = loadFirst(row + gate * units, count);
}

template <class T, int gates>
X_INLINE void storeGates(T* row, int64_t units, const Vec<T> (&values)[gates], int64_t count) {
  X_UNROLL for (int gate = 0; gate < gates; ++gate) storeFirst(row + gate * units, values[gate], count);
}

} // namespace x::X_ISA
