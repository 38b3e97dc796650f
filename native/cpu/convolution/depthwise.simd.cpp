#include "cpu/convolution/depthwise.h"

#include "cpu/vector.h"
#include "runtime/parallel.h"

namespace x::X_ISA {
namespace {

using V = Vec<float>;

/// The lanes from `begin` up to `end`, either of which may lie outside the vector.
class LaneRange {
public:
  LaneRange() = default;
  X_INLINE LaneRange(int64_t first, int64_t last) {
    const int64_t begin = smaller(larger(first, 0), lanes<float>), end = smaller(larger(last, 0), lanes<float>);
#if defined(X_ISA_avx512)
    mask = __mmask16(((1u << end) - 1) >> begin << begin);
#elif defined(X_ISA_avx2)
    mask = __m256i(firstLanes<float>(end) & ~firstLanes<float>(begin));
#else
    mask = ((1u << end) - 1) >> begin << begin;
#endif
  }

  /// The vector at `source`, with zeros in the other lanes, which are not read.
  X_INLINE V load(const float* source) const {
#if defined(X_ISA_avx512)
    return _mm512_maskz_loadu_ps(mask, source);
#elif defined(X_ISA_avx2)
    return _mm256_maskload_ps(source, mask);
#else
    if (mask == (1u << lanes<float>)-1) return X_ISA::load(source);
    V values = {};
    for (int lane = 0; lane < lanes<float>; ++lane)
      if (mask >> lane & 1) values[lane] = source[lane];
    return values;
#endif
  }

private:
#if defined(X_ISA_avx512)
  __mmask16 mask;
#elif defined(X_ISA_avx2)
  __m256i mask;
#else
  unsigned mask;
#endif
};

struct Plane {
  const float *input, *weight;
  float* output;
  float bias;
};

/// Walks down one vector of columns, for the output rows from `begin` to `end`. Each row that is loaded serves all the
/// outputs whose window it is in. The processor does not foresee such a walk, so it fetches the rows `ahead` too.
template <int side>
X_INLINE void convolveStrip(const Window& window, const Plane& plane, int64_t begin, int64_t end, int64_t column,
                            int64_t ahead) {
  const int64_t rows = window.input[0], columns = window.input[1], outColumns = window.output[1];
  const int64_t left = column - window.padding[1], count = smaller(lanes<float>, outColumns - column);
  const int64_t inputAhead = ahead * columns, outputAhead = ahead * outColumns;
  const V bias = splat(plane.bias);
  LaneRange inside[side];
  V sums[side];
  float weights[side][side];
  X_UNROLL for (int tap = 0; tap < side; ++tap) {
    inside[tap] = {-left - tap, columns - left - tap};
    sums[tap] = bias;
    X_UNROLL for (int line = 0; line < side; ++line) weights[line][tap] = plane.weight[line * side + tap];
  }
  int64_t row = begin - window.padding[0];
  const float* input = plane.input + row * columns + left;
  const auto addRow = [&]() __attribute__((always_inline)) {
    X_UNROLL for (int line = side - 1; line > 0; --line) sums[line] = sums[line - 1];
    sums[0] = bias;
    if (uint64_t(row) < uint64_t(rows)) {
      X_UNROLL for (int tap = 0; tap < side; ++tap) {
        const V values = inside[tap].load(input + tap);
        X_UNROLL for (int line = 0; line < side; ++line) sums[line] += weights[line][tap] * values;
      }
    }
    __builtin_prefetch(input + inputAhead);
    ++row, input += columns;
  };
  for (int line = 1; line < side; ++line) addRow();
  float* output = plane.output + begin * outColumns + column;
  for (int64_t remaining = end - begin; remaining > 0; --remaining, output += outColumns) {
    addRow();
    __builtin_prefetch(output + outputAhead, 1);
    storeFirst(output, sums[side - 1], count);
  }
}

template <int side> void convolvePlane(const Window& window, const Plane& plane) {
  // A band of rows stays in the first-level cache from one strip to the next.
  const int64_t rows = window.output[0], bandRows = larger(8 * side, 1024 / window.input[1]);
  for (int64_t row = 0; row < rows; row += bandRows)
    for (int64_t column = 0; column < window.output[1]; column += lanes<float>)
      convolveStrip<side>(window, plane, row, smaller(rows, row + bandRows), column, bandRows);
}

} // namespace

bool suitsDepthwise(const Window& window) {
  return window.rank == 2 && window.stride[0] == 1 && window.stride[1] == 1 && window.dilation[0] == 1 &&
         window.dilation[1] == 1 && window.taps[0] == window.taps[1] &&
         (window.taps[0] == 3 || window.taps[0] == 5 || window.taps[0] == 7);
}

void convolveDepthwise(const Window& window, int64_t images, int64_t channels, float* output, const float* input,
                       const float* weight, const float* bias) {
  const auto convolve = window.taps[0] == 3   ? convolvePlane<3>
                        : window.taps[0] == 5 ? convolvePlane<5>
                                              : convolvePlane<7>;
  parallelFor(images * channels, window.outputPlane * window.tapCount / 8, [&](int64_t begin, int64_t end) {
    for (int64_t plane = begin; plane < end; ++plane) {
      const int64_t channel = plane % channels;
      convolve(window, {input + plane * window.inputPlane, weight + channel * window.tapCount,
                        output + plane * window.outputPlane, bias ? bias[channel] : 0});
    }
  });
}

} // namespace x::X_ISA
