// Layer normalisation of the rows of a matrix, and its gradient. Without `centre` it is RMS normalisation.
#pragma once

#include "contracts/contract.h"

namespace x {

/// What standardises one row: (x - mean) * inverse.
template <class T> struct RowScale { T mean, inverse; };

/// The operands that the normalisation and its gradient share.
template <class T> struct NormalizedRows {
  NormalizedRows(const View& input, const View& statistics, const std::optional<View>& weights, bool centre)
      : rows(input.size(0)),
        length(input.size(1)),
        inputs(input.dense<T>({rows, length})),
        weight(optionalVector<T>(weights, length)),
        scales(reinterpret_cast<const RowScale<T>*>(statistics.dense<T>({rows, 2}))),
        centre(centre) {}

  int64_t rows, length;
  const T *inputs, *weight;
  const RowScale<T>* scales;
  bool centre;
};

/// Also fills `statistics`, [rows, 2], for the gradient.
template <class Device>
void layerNorm(const Output& out, const Output& statistics, const View& input, const std::optional<View>& weights,
               const std::optional<View>& biases, double eps, bool centre) {
  visitFloat(out.dtype, [&]<class T>() {
    const NormalizedRows<T> norm(input, statistics, weights, centre);
    auto* scales = reinterpret_cast<RowScale<T>*>(statistics.dense<T>());
    Device::forward(out.dense<T>({norm.rows, norm.length}), scales, norm, optionalVector<T>(biases, norm.length),
                    T(eps));
  });
}

/// Cuts the rows into as many parts as `partials`, [parts, 2, length], has. Each part's sums for the gradients of the
/// weight and of the bias are added to its two rows there.
template <class Device>
void layerNormGradient(const Output& inputGradient, const Output& partials, const View& gradient, const View& input,
                       const View& statistics, const std::optional<View>& weights, bool centre) {
  visitFloat(input.dtype, [&]<class T>() {
    const NormalizedRows<T> norm(input, statistics, weights, centre);
    const int64_t parts = partials.size(0);
    require(parts >= 1 && parts <= 1024, "expected 1 to 1024 parts, got ", parts);
    Device::backward(inputGradient.dense<T>({norm.rows, norm.length}), partials.dense<T>({parts, 2, norm.length}),
                     parts, gradient.dense<T>({norm.rows, norm.length}), norm);
  });
}

} // namespace x
