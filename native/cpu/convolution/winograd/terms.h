// Transformed operands. Each of the 36 terms is a matrix, and a convolution is 36 products of those.
#pragma once

#include "cpu/convolution/window_plan.h"
#include "cpu/convolution/winograd/transforms.h"
#include "cpu/product/register_tile.h"
#include "runtime/scratch.h"

namespace x::X_ISA::winograd {

/// The columns that one product writes, and the channels that it sums over.
inline constexpr int64_t panelWidth = tileColumns<float>, chunkWidth = 64;

/// One element of the first term's matrix, and the way to the others.
struct TermView {
  float* data;
  int64_t rowStride, termStride;

  X_INLINE V read(int row, int column) const { return load(data + (row * patchSide + column) * termStride); }
  X_INLINE void write(int row, int column, V value) const {
    store(data + (row * patchSide + column) * termStride, value);
  }
};

/// The 36 matrices, cut into blocks of columns so that a product reads consecutive memory.
class Terms {
public:
  Terms(int64_t rows, int64_t columns, int64_t blockWidth)
      : width(smaller(blockWidth, roundUp(columns, lanes<float>))),
        termStride(spreadStride(rows * width)),
        values(ceilDiv(columns, width) * termCount * termStride) {}

  TermView at(int64_t row, int64_t column) const {
    return {&values[column / width * termCount * termStride + row * width + column % width], width, termStride};
  }

private:
  const int64_t width, termStride;
  const Scratch<float> values;
};

/// out = a · b for each term, within one block of each operand.
struct TermProduct {
  TermView out, a, b;
  /// Whole vectors of columns are computed, up to `panelWidth`.
  int64_t rows, columns, depth;
  bool transposesA = false;
  bool accumulate = false;
};

void multiplyTerms(const TermProduct& product);

} // namespace x::X_ISA::winograd
