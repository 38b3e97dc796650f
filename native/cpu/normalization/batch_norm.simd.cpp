// Batch normalisation of [batch, channels, …] and its gradient. A channel is done from start to end while it is in
// cache.
#include "contracts/normalization/batch_norm.h"
#include "cpu/normalization/moments.h"
#include "runtime/parallel.h"

namespace x::X_ISA {
namespace {

template <class T> void forChannels(const NormalizedChannels<T>& norm, auto body) {
  const int64_t batch = norm.batch, channels = norm.channels, area = norm.area;
  const int64_t step = area == 1 ? lanes<T> : 1;
  parallelFor(ceilDiv(channels, step), 2 * batch * roundUp(area, lanes<T>), [&](int64_t begin, int64_t end) {
    for (int64_t channel = begin * step; channel < end * step; channel += step) {
      if (area == 1) body(Strip<T>{channel, batch, smaller(step, channels - channel), channels});
      else body(Runs<T>{channel, batch, area, channels * area});
    }
  });
}

/// How far ahead a channel's last pass fetches. Its runs are too many and too short for the processor to foresee.
template <class T> int64_t aheadOf(const NormalizedChannels<T>& norm) { return smaller(larger(norm.area, 64), 1024); }

struct Cpu {
  template <class T>
  static void forward(T* y, T* means, T* variances, const NormalizedChannels<T> norm, const T* bias) {
    const T *x = norm.x, *weight = norm.weight;
    const int64_t ahead = aheadOf(norm);
    forChannels<T>(
        norm, [=](auto set) __attribute__((flatten)) {
          if (norm.isMeasured) {
            const VecPair<T> measured = meanAndVariance<T>(set, x);
            set.write(means, measured.first);
            set.write(variances, measured.second);
          }
          const Vec<T> mean = set.read(norm.means), shift = bias ? set.read(bias) : Vec<T>{};
          const Vec<T> scale =
              inverseRoots<T>(set.read(norm.variances) + norm.eps) * (weight ? set.read(weight) : splat(T(1)));
          set.each([=](int64_t at, auto width) {
            __builtin_prefetch(x + at + ahead, 0, 2);
            __builtin_prefetch(y + at + ahead, 0, 2);
            storeFirst(y + at, (loadFirst(x + at, width) - mean) * scale + shift, width);
          });
        });
  }

  template <class T>
  static void backward(T* ofWeight, T* ofBias, T* ofInput, const T* grad, const NormalizedChannels<T> norm) {
    const T *x = norm.x, *weight = norm.weight;
    const int64_t ahead = aheadOf(norm);
    forChannels<T>(
        norm, [=](auto set) __attribute__((flatten)) {
          const Vec<T> mean = set.read(norm.means), inverse = inverseRoots<T>(set.read(norm.variances) + norm.eps);
          const VecPair<T> sums = sumPairs<T>(set, [=](int64_t at, auto width) {
            if (ofInput) __builtin_prefetch(ofInput + at, 0, 2);
            const Vec<T> incoming = loadFirst(grad + at, width);
            return VecPair<T>{incoming, incoming * (loadFirst(x + at, width) - mean)};
          });
          set.write(ofBias, sums.first);
          set.write(ofWeight, sums.second * inverse);
          if (!ofInput) return;
          const Vec<T> scale = weight ? inverse * set.read(weight) : inverse;
          const Vec<T> viaMean = sums.first / set.size(), viaVariance = sums.second * inverse * inverse / set.size();
          set.each([=](int64_t at, auto width) {
            __builtin_prefetch(x + at + ahead, 0, 2);
            __builtin_prefetch(grad + at + ahead, 0, 2);
            Vec<T> incoming = loadFirst(grad + at, width);
            if (norm.isMeasured) incoming -= viaMean + (loadFirst(x + at, width) - mean) * viaVariance;
            storeFirst(ofInput + at, incoming * scale, width);
          });
        });
  }
};

} // namespace

X_KERNELS(batch_norm) {
  kernels.add<batchNorm<Cpu>>("batchNorm");
  kernels.add<batchNormGradient<Cpu>>("batchNormGradient");
}

} // namespace x::X_ISA
