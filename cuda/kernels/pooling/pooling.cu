// Average and max pooling of any rank, with a thread for each result.
#include "contracts/pooling/pooling.h"

#include "contracts/reduction/reducers.h"
#include "kernels/convolution/window_walk.h"

namespace x::gpu {
namespace {

/// How much of a window lies in the input, or with `countPadding` in the padded input.
__device__ int64_t sizeOfWindow(const Window& window, int64_t position, bool countPadding) {
  int64_t size = 1;
  X_ROLLED for (int dim = window.rank - 1; dim >= 0; position /= window.output[dim--]) {
    const int64_t start = position % window.output[dim] * window.stride[dim] - window.padding[dim];
    const int64_t margin = countPadding ? window.padding[dim] : 0;
    size *= smaller(start + window.taps[dim], window.input[dim] + margin) - larger(start, -margin);
  }
  return size;
}

template <class T> void averageWindows(const Window window, int64_t planes, T* y, const T* x, bool countPadding) {
  forEach(planes * window.outputPlane, [=] __device__(int64_t at) {
    const int64_t position = at % window.outputPlane;
    const T* plane = x + at / window.outputPlane * window.inputPlane;
    T sum = 0;
    X_ROLLED for (int64_t tap = 0; tap < window.tapCount; ++tap) {
      const int64_t source = sourceOf(window, position, tap);
      if (source >= 0) sum += plane[source];
    }
    y[at] = sum / T(sizeOfWindow(window, position, countPadding));
  });
}

template <class T>
void spreadAverages(const Window window, int64_t planes, T* result, const T* grad, bool countPadding) {
  forEach(planes * window.inputPlane, [=] __device__(int64_t at) {
    const T* plane = grad + at / window.inputPlane * window.outputPlane;
    T sum = 0;
    X_ROLLED for (int64_t tap = 0; tap < window.tapCount; ++tap) {
      const int64_t reader = readerOf(window, at % window.inputPlane, tap);
      if (reader >= 0) sum += plane[reader] / T(sizeOfWindow(window, reader, countPadding));
    }
    result[at] = sum;
  });
}

struct Gpu {
  template <bool isGradient, class T>
  static void average(const Window& window, int64_t planes, T* result, const T* values, bool countPadding) {
    (isGradient ? spreadAverages<T> : averageWindows<T>)(window, planes, result, values, countPadding);
  }

  template <class T> static void largest(const Window window, int64_t planes, T* y, int32_t* indices, const T* x) {
    const T lowest = Maximum::identity<T>;
    forEach(planes * window.outputPlane, [=] __device__(int64_t at) {
      const T* plane = x + at / window.outputPlane * window.inputPlane;
      T best = lowest;
      int64_t winner = -1;
      X_ROLLED for (int64_t tap = 0; tap < window.tapCount; ++tap) {
        const int64_t source = sourceOf(window, at % window.outputPlane, tap);
        if (source < 0) continue;
        const T value = plane[source];
        if (winner < 0 || value > best || value != value) best = value, winner = source;
      }
      y[at] = best;
      indices[at] = int32_t(larger(winner, 0));
    });
  }

  template <class T> static void returnToWinners(T* result, const T* grad, const Winners winners) {
    const Guard guard;
    setBytes(result, 0, winners.planes * winners.size * int64_t(sizeof(T)));
    forEach(winners.planes * winners.count, [=] __device__(int64_t at) {
      const int64_t position = winners.positions[at];
      if (guard.inRange(position, winners.size))
        atomicAdd(result + at / winners.count * winners.size + position, grad[at]);
    });
  }
};

} // namespace

X_KERNELS(pooling) { addPoolingKernels<Gpu>(kernels); }

} // namespace x::gpu
