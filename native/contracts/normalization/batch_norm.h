// Batch normalisation of [batch, channels, …] and its gradient.
#pragma once

#include "contracts/contract.h"

namespace x {

/// The operands that the normalisation and its gradient share.
template <class T> struct NormalizedChannels {
  NormalizedChannels(const View& input, const View& means, const View& variances, const std::optional<View>& weights,
                     double eps, bool isMeasured)
      : batch(input.size(0)),
        channels(input.size(1)),
        area(input.sizeFrom(2)),
        x(input.dense<T>()),
        weight(optionalVector<T>(weights, channels)),
        means(means.flat<T>(channels)),
        variances(variances.flat<T>(channels)),
        eps(T(eps)),
        isMeasured(isMeasured) {
    require(input.numel() > 0, "expected at least one element");
  }

  int64_t batch, channels, area;
  const T *x, *weight;
  const T *means, *variances;
  T eps;
  /// Whether the means and variances are the input's own, so that they have a gradient too.
  bool isMeasured;
};

/// With `measure` it writes the input's own means and variances, and otherwise it reads them.
template <class Device>
void batchNorm(const Output& out, const View& input, const Output& means, const Output& variances,
               const std::optional<View>& weights, const std::optional<View>& biases, double eps, bool measure) {
  visitFloat(out.dtype, [&]<class T>() {
    const NormalizedChannels<T> norm(input, means, variances, weights, eps, measure);
    Device::forward(out.flat<T>(input.numel()), means.dense<T>(), variances.dense<T>(), norm,
                    optionalVector<T>(biases, norm.channels));
  });
}

template <class Device>
void batchNormGradient(const Output& weightGradient, const Output& biasGradient,
                       const std::optional<Output>& inputGradient, const View& gradient, const View& input,
                       const View& means, const View& variances, const std::optional<View>& weights, double eps,
                       bool measured) {
  visitFloat(input.dtype, [&]<class T>() {
    const NormalizedChannels<T> norm(input, means, variances, weights, eps, measured);
    Device::backward(weightGradient.flat<T>(norm.channels), biasGradient.flat<T>(norm.channels),
                     optionalVector<T>(inputGradient, input.numel()), gradient.flat<T>(input.numel()), norm);
  });
}

} // namespace x
