#include "cpu/convolution/winograd/weights.h"

#include "cpu/convolution/channels_last/band.h"

namespace x::X_ISA::winograd {
namespace {

/// Writes one row and one vector of columns, from nine taps that lie `step` apart.
template <int step> X_INLINE void transformTaps(TermView terms, int64_t row, int64_t column, const V* taps) {
  terms.data += row * terms.rowStride + column;
  transformSquare<3, patchSide, tapsToTerms>([&](int i, int j) { return taps[(3 * i + j) * step]; },
                                             [&](int i, int j, V term) { terms.write(i, j, term); });
}

} // namespace

// Either way, the inner loop follows the weight's memory.
[[gnu::flatten]] void Weight::transform(TermView terms, int64_t channel, int64_t filter) const {
  const int64_t rows = smaller(chunkWidth, channels - channel), columns = smaller(panelWidth, filters - filter);
  V taps[chunkWidth * tapCount];
  if (isAdjoint) {
    for (int64_t row = 0; row < rows; ++row) {
      for (int64_t column = 0; column < columns; column += lanes<float>) {
        const float* const first = data + ((channel + row) * filters + filter + column) * tapCount;
        rowsToLanes(taps, {first, smaller(lanes<float>, columns - column), tapCount}, tapCount, 4 * filters * tapCount);
        transformTaps<-1>(terms, row, column, taps + tapCount - 1);
      }
    }
    return;
  }
  const int64_t stride = channels * tapCount;
  for (int64_t column = 0; column < columns; column += lanes<float>) {
    const float* const first = data + (filter + column) * stride + channel * tapCount;
    rowsToLanes(taps, {first, smaller(lanes<float>, columns - column), stride}, rows * tapCount, lanes<float> * stride);
    for (int64_t row = 0; row < rows; ++row) transformTaps<1>(terms, row, column, taps + row * tapCount);
  }
}

} // namespace x::X_ISA::winograd
