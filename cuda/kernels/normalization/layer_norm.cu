// Layer normalisation and its gradient. The input's gradient goes by rows, and those of the parameters by columns.
#include "contracts/normalization/layer_norm.h"

#include <cmath>

#include "kernels/normalization/channel_sums.h"

namespace x::gpu {
namespace {

template <class T, class Term> __device__ T meanOf(const Line& line, Term term) {
  return sumSteps<T>(line, term) / T(line.length);
}

struct Gpu {
  template <class T>
  static void forward(T* outputs, RowScale<T>* scales, const NormalizedRows<T> norm, const T* bias, T eps) {
    forLines({norm.rows, norm.length, 1}, [=] __device__(Line line) {
      const T* x = norm.inputs + line.start;
      // A second pass around the first one's mean avoids cancellation, and corrects it.
      const T rough = norm.centre ? meanOf<T>(line, [&](int64_t at) { return x[at]; }) : T(0);
      const T error = norm.centre ? meanOf<T>(line, [&](int64_t at) { return x[at] - rough; }) : T(0);
      const T variance = meanOf<T>(line, [&](int64_t at) { return (x[at] - rough) * (x[at] - rough); }) - error * error;
      const T mean = rough + error, inverse = 1 / std::sqrt((variance < 0 ? T(0) : variance) + eps);
      if (line.first == 0) scales[line.result] = {mean, inverse};
      forSteps(line, [&](int64_t at) {
        T value = (x[at] - mean) * inverse;
        if (norm.weight) value *= norm.weight[at];
        outputs[line.start + at] = bias ? value + bias[at] : value;
      });
    });
  }

  template <class T>
  static void backward(T* results, T* sumsOfParts, int64_t parts, const T* grads, const NormalizedRows<T> norm) {
    forLines({norm.rows, norm.length, 1}, [=] __device__(Line line) {
      const T *x = norm.inputs + line.start, *grad = grads + line.start;
      const RowScale<T> scale = norm.scales[line.result];
      const auto standard = [&](int64_t at) { return (x[at] - scale.mean) * scale.inverse; };
      const auto weighted = [&](int64_t at) { return norm.weight ? grad[at] * norm.weight[at] : grad[at]; };
      const T viaMean = norm.centre ? meanOf<T>(line, weighted) : T(0);
      const T viaVariance = meanOf<T>(line, [&](int64_t at) { return weighted(at) * standard(at); });
      forSteps(line, [&](int64_t at) {
        results[line.start + at] = (weighted(at) - viaMean - standard(at) * viaVariance) * scale.inverse;
      });
    });
    sumChannels<T>(
        {norm.rows, norm.length, 1, parts},
        [=] __device__(int64_t at, int64_t row, int64_t) {
          const RowScale<T> scale = norm.scales[row];
          return SumPair<T>{grads[at] * ((norm.inputs[at] - scale.mean) * scale.inverse), grads[at]};
        },
        [=] __device__(int64_t part, int64_t column, SumPair<T> sums) {
          sumsOfParts[2 * part * norm.length + column] += sums.first;
          sumsOfParts[(2 * part + 1) * norm.length + column] += sums.second;
        });
  }
};

} // namespace

X_KERNELS(layer_norm) {
  kernels.add<layerNorm<Gpu>>("layerNorm");
  kernels.add<layerNormGradient<Gpu>>("layerNormGradient");
}

} // namespace x::gpu
