// The product of rows that lie anywhere and a panel of weights that was packed beforehand.
#pragma once

#include "cpu/inference/epilogue.h"

namespace x::X_ISA {

/// The accumulators take all the registers that the operands leave.
inline constexpr int panelRows = 6, panelVectors = vectorRegisters == 32 ? 4 : 2;

/// The weights of up to `panelVectors` vectors of filters each, as [panels, …, depth, width]. Zeros fill the last.
struct Panels {
  const float* weights;
  int64_t count, width;

  Panels(const View& view, int64_t depth, int64_t filters)
      : weights(view.dense<float>()), count(view.size(0)), width(view.size(-1)) {
    require(width > 0 && width % lanes<float> == 0 && width <= panelVectors * lanes<float>,
            "the panels were packed for another instruction set");
    require(count == ceilDiv(filters, width) && view.numel() == count * depth * width,
            "the panels do not fit the input and the result");
  }
};

/// out[r][c] = epilogue(Σ_run Σ_k rows[r][runOffsets[run] + k] · weights[run][k][c]). The runs of a convolution are
/// the rows of its window.
struct PanelProduct {
  int64_t runs;
  const int64_t* runOffsets;
  int64_t runLength;
  const float* weights;
  int64_t width;
  /// The first filter, and how many of them there are.
  int64_t firstColumn, columns;
  float* out;
  int64_t outStride;
  const Epilogue& epilogue;
};

/// Computes `count` rows of the result from `firstRow` on, of which the first reads `rows[0]`. Meanwhile it fetches
/// the panel that follows in memory, since weights that are used once in a run come from beyond the caches.
void multiplyPanel(const PanelProduct& product, const float* const* rows, int64_t firstRow, int64_t count);

} // namespace x::X_ISA
