// Batch normalisation and its gradient. A channel is summed in parts, so that few channels still fill the device.
#include "contracts/normalization/batch_norm.h"

#include <cmath>

#include "kernels/normalization/channel_sums.h"

namespace x::gpu {
namespace {

/// Sums the pairs `terms(offset, sample, channel)`, and calls `finish(channel, sums)`.
template <class T, class Terms, class Finish>
void sumWholeChannels(const NormalizedChannels<T>& norm, Terms terms, Finish finish) {
  const int64_t channels = norm.channels, parts = smaller(ceilDiv(norm.batch * norm.area, 2048), 128);
  const DeviceScratch<SumPair<T>> scratch(parts * channels);
  SumPair<T>* ofParts = scratch.data();
  sumChannels<T>(
      {norm.batch, channels, norm.area, parts}, terms,
      [=] __device__(int64_t part, int64_t channel, SumPair<T> sums) { ofParts[part * channels + channel] = sums; });
  forEach(channels, [=] __device__(int64_t channel) {
    finish(channel, sumRange<SumPair<T>>(channel, parts * channels, channels, [&](int64_t at) { return ofParts[at]; }));
  });
}

/// Moves each mean to that of the input, and sets the variance. It is accurate if the mean was close already.
template <class T> void refineMoments(T* means, T* variances, const NormalizedChannels<T> norm) {
  const T count = T(norm.batch * norm.area);
  sumWholeChannels(
      norm,
      [=] __device__(int64_t at, int64_t, int64_t channel) {
        const T offset = norm.x[at] - norm.means[channel];
        return SumPair<T>{offset, offset * offset};
      },
      [=] __device__(int64_t channel, SumPair<T> sums) {
        const T error = sums.first / count, variance = sums.second / count - error * error;
        means[channel] += error;
        variances[channel] = variance < 0 ? T(0) : variance;
      });
}

template <class T> __device__ T inverseDeviation(const NormalizedChannels<T>& norm, int64_t channel) {
  return 1 / std::sqrt(norm.variances[channel] + norm.eps);
}

struct Gpu {
  template <class T>
  static void forward(T* y, T* means, T* variances, const NormalizedChannels<T> norm, const T* bias) {
    if (norm.isMeasured) {
      setBytes(means, 0, norm.channels * sizeof(T));
      refineMoments(means, variances, norm);
      refineMoments(means, variances, norm);
    }
    forEach(norm.batch * norm.channels * norm.area, [=] __device__(int64_t at) {
      const int64_t channel = at / norm.area % norm.channels;
      const T scale = inverseDeviation(norm, channel) * (norm.weight ? norm.weight[channel] : T(1));
      y[at] = (norm.x[at] - norm.means[channel]) * scale + (bias ? bias[channel] : T(0));
    });
  }

  template <class T>
  static void backward(T* ofWeight, T* ofBias, T* ofInput, const T* grad, const NormalizedChannels<T> norm) {
    sumWholeChannels(
        norm,
        [=] __device__(int64_t at, int64_t, int64_t channel) {
          return SumPair<T>{grad[at], grad[at] * (norm.x[at] - norm.means[channel])};
        },
        [=] __device__(int64_t channel, SumPair<T> sums) {
          ofBias[channel] = sums.first;
          ofWeight[channel] = sums.second * inverseDeviation(norm, channel);
        });
    if (!ofInput) return;
    const T count = T(norm.batch * norm.area);
    forEach(norm.batch * norm.channels * norm.area, [=] __device__(int64_t at) {
      const int64_t channel = at / norm.area % norm.channels;
      const T inverse = inverseDeviation(norm, channel), standard = (norm.x[at] - norm.means[channel]) * inverse;
      const T viaMoments = norm.isMeasured ? (ofBias[channel] + standard * ofWeight[channel]) / count : T(0);
      ofInput[at] = (grad[at] - viaMoments) * (norm.weight ? inverse * norm.weight[channel] : inverse);
    });
  }
};

} // namespace

X_KERNELS(batch_norm) {
  kernels.add<batchNorm<Gpu>>("batchNorm");
  kernels.add<batchNormGradient<Gpu>>("batchNormGradient");
}

} // namespace x::gpu
