// Average and max pooling of any rank. Each channel of each image is taken as an image of its own.
#include "contracts/pooling/pooling.h"

#include <limits>

#include "contracts/registry.h"
#include "cpu/convolution/direct.h"
#include "cpu/pooling/average_2x2.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace x::X_ISA {
namespace {

/// Fills a row-major table, folding `combine(soFar, dim, coordinate)` over the dimensions of each entry.
template <class T> void tabulate(T* table, const Ints& sizes, T start, auto combine) {
  table[0] = start;
  int64_t filled = 1;
  for (int dim = 0; dim < sizes.count; filled *= sizes[dim++])
    for (int64_t outer = filled - 1; outer >= 0; --outer)
      for (int64_t at = sizes[dim] - 1; at >= 0; --at) table[outer * sizes[dim] + at] = combine(table[outer], dim, at);
}

/// A convolution with ones, divided by each window's size.
template <bool isGradient, class T>
void poolAverages(const Window& window, int64_t planes, T* result, const T* values, bool countPadding) {
  const int64_t plane = window.outputPlane;
  if (suitsAverage2x2(window))
    return (isGradient ? spreadOverSquares<T> : averageSquares<T>)(window, planes, result, values);
  const Scratch<T> counts(plane);
  tabulate<T>(counts.data(), window.output, 1, [&](T count, int dim, int64_t at) {
    const int64_t start = at * window.stride[dim] - window.padding[dim],
                  margin = countPadding ? window.padding[dim] : 0;
    return count * T(smaller(start + window.taps[dim], window.input[dim] + margin) - larger(start, -margin));
  });
  // Scaling by a power of two is exact, so then the weights can do it.
  bool isScaled = (window.tapCount & (window.tapCount - 1)) == 0;
  for (int64_t at = 0; at < plane; ++at) isScaled &= counts[at] == T(window.tapCount);
  const Scratch<T> weights(window.tapCount, isScaled ? 1 / T(window.tapCount) : 1);
  const auto divide = [&](T* to, const T* from) {
    parallelFor(planes, plane, [&](int64_t begin, int64_t end) {
      for (int64_t start = begin * plane; start < end * plane; start += plane)
        X_VECTORIZE for (int64_t at = 0; at < plane; ++at) to[start + at] = from[start + at] / counts[at];
    });
  };
  const Convolution<T> convolution(window, planes, 1, 1, 1);
  if constexpr (isGradient) {
    const Scratch<T> shares(isScaled ? 0 : planes * plane);
    if (!isScaled) divide(shares.data(), values);
    convolution.inputGradient(result, isScaled ? values : shares.data(), weights.data());
  } else {
    convolution.forward(result, values, weights.data(), nullptr);
    if (!isScaled) divide(result, result);
  }
}

/// The position in its channel of a window's first tap that is not padding, or 0 if it has none.
int32_t firstInside(const Window& window, int64_t position) {
  int64_t index = 0, pitch = 1;
  for (int dim = window.rank - 1; dim >= 0; pitch *= window.input[dim], position /= window.output[dim--]) {
    int64_t at = position % window.output[dim] * window.stride[dim] - window.padding[dim];
    if (at < 0) at += roundUp(-at, window.dilation[dim]);
    if (at < window.input[dim]) index += at * pitch;
  }
  return int32_t(index);
}

template <class T> void poolLargest(const Window& window, int64_t planes, T* output, int32_t* indices, const T* input) {
  using Index = std::conditional_t<sizeof(T) == 4, int32_t, int64_t>;
  constexpr T lowest = -std::numeric_limits<T>::infinity();
  const WindowPlan plan(window, {planes, 1, 1, 4, sizeof(T), lanes<T>});
  // An element's position is that of its window's corner plus that of its tap.
  const Scratch<int32_t> corners(window.outputPlane), reaches(window.tapCount);
  tabulate<int32_t>(corners.data(), window.output, 0, [&](int64_t outer, int dim, int64_t at) {
    return int32_t(outer * window.input[dim] + at * window.stride[dim] - window.padding[dim]);
  });
  tabulate<int32_t>(reaches.data(), window.taps, 0, [&](int64_t outer, int dim, int64_t at) {
    return int32_t(outer * window.input[dim] + at * window.dilation[dim]);
  });
  const int64_t batches = ceilDiv(planes, plan.imagesAtOnce);
  parallelForCoarse(
      batches * int64_t(plan.bands.size()), window.tapCount * plan.phaseStride, [&](int64_t begin, int64_t end) {
        const Scratch<T> staged(plan.channelStride + lanes<T>), best(plan.phaseStride);
        const Scratch<int32_t> stagedCorners(plan.phaseStride, 0), chosen(plan.phaseStride);
        for (int64_t item = begin; item < end; ++item) {
          const WindowPlan::Band& band = plan.bands[item / batches];
          const int64_t first = item % batches * plan.imagesAtOnce, images = smaller(plan.imagesAtOnce, planes - first);
          if (item == begin || first == 0) {
            staged.fill(lowest);
            Staging{plan, plan.output, band.outputRuns, plan.imagesAtOnce, 0, 1, 0}.copyIn(stagedCorners.data(),
                                                                                           corners.data());
          }
          Staging{plan, plan.input, band.inputRuns, images, plan.input.plane, 1, 0}.copyIn(
              staged.data(), input + first * plan.input.plane);
          for (int64_t at = 0; at < plan.positions(band, images); at += lanes<T>) {
            Vec<T> top = splat(lowest);
            Vec<Index> reach = {};
            for (int64_t tap = 0; tap < window.tapCount; ++tap) {
              const Vec<T> value = load(&staged[plan.offsetOf(plan.taps[tap]) + at]);
              reach = value > top ? splat<Index>(reaches[tap]) : value != value ? splat<Index>(reaches[tap]) : reach;
              top = value > top ? value : value != value ? value : top;
            }
            store(&best[at], top);
            if constexpr (sizeof(T) == 4) store(&chosen[at], load(&stagedCorners[at]) + reach);
            else
              X_UNROLL for (int lane = 0; lane < lanes<T>; ++lane) chosen[at + lane] =
                  stagedCorners[at + lane] + int32_t(reach[lane]);
          }
          const Staging results = {plan, plan.output, band.outputRuns, images, plan.output.plane, 1, 0};
          results.copyOut(output + first * plan.output.plane, best.data());
          results.copyOut(indices + first * plan.output.plane, chosen.data());
        }
      });
  // Where nothing beat -infinity, the first tap won, and that may be padding.
  bool isPadded = false;
  for (const int64_t size : window.padding) isPadded |= size > 0;
  parallelFor(isPadded ? planes * window.outputPlane : 0, 1, [&](int64_t begin, int64_t end) {
    for (int64_t at = begin; at < end; ++at)
      if (output[at] == lowest) indices[at] = firstInside(window, at % window.outputPlane);
  });
}

struct Cpu {
  template <bool isGradient, class T>
  static void average(const Window& window, int64_t planes, T* result, const T* values, bool countPadding) {
    poolAverages<isGradient>(window, planes, result, values, countPadding);
  }

  template <class T>
  static void largest(const Window& window, int64_t planes, T* output, int32_t* indices, const T* input) {
    poolLargest(window, planes, output, indices, input);
  }

  template <class T> static void returnToWinners(T* result, const T* grad, const Winners& winners) {
    const int64_t size = winners.size, count = winners.count;
    const int32_t* positions = winners.positions;
    parallelFor(winners.planes, size + 4 * count, [=](int64_t begin, int64_t end) {
      for (int64_t plane = begin; plane < end; ++plane) {
        std::memset(result + plane * size, 0, size * sizeof(T));
        for (int64_t at = plane * count; at < (plane + 1) * count; ++at) {
          requireIndex(positions[at], size);
          result[plane * size + positions[at]] += grad[at];
        }
      }
    });
  }
};

} // namespace

X_KERNELS(pooling) { addPoolingKernels<Cpu>(kernels); }

} // namespace x::X_ISA
