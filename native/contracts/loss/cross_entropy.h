// The cross entropy of the softmax of each row of scores against a class, and its gradient.
#pragma once

#include "contracts/contract.h"

namespace x {

/// A row's log-probabilities are (x - top) - logTotal. In two parts, large scores lose no digits.
template <class T> struct Normalizer { T top, logTotal; };

/// The operands that the loss and its gradient share. The device checks the labels.
template <class T> struct ScoredBatch {
  ScoredBatch(const View& input, const View& statistics, const View& target, const std::optional<View>& weights,
              int64_t ignoreIndex, double smoothing)
      : rows(input.size(0)),
        classes(input.size(1)),
        ignoreIndex(ignoreIndex),
        scores(input.dense<T>({rows, classes})),
        weight(optionalVector<T>(weights, classes)),
        labels(target.dense<int64_t>({rows})),
        normalizers(reinterpret_cast<const Normalizer<T>*>(statistics.dense<T>({rows, 2}))),
        kept(T(1 - smoothing)),
        spread(T(smoothing / double(classes))) {}

  X_INLINE bool isIgnored(int64_t row) const { return labels[row] == ignoreIndex; }
  X_INLINE bool isClass(int64_t label) const { return label >= 0 && label < classes; }

  X_INLINE T weightOf(int64_t label) const { return weight ? weight[label] : T(1); }
  X_INLINE T keptMass(int64_t row) const { return kept * weightOf(labels[row]); }
  /// A row's loss, without the part that smoothing spreads.
  X_INLINE T keptLoss(int64_t row, Normalizer<T> normalizer) const {
    return keptMass(row) * (normalizer.logTotal - (scores[row * classes + labels[row]] - normalizer.top));
  }

  int64_t rows, classes, ignoreIndex;
  const T *scores, *weight;
  const int64_t* labels;
  const Normalizer<T>* normalizers;
  /// The share of a target that stays with its class, and the share that smoothing gives to every class.
  T kept, spread;
};

/// The gradient of each row's loss.
template <class T> struct LossGradients {
  const T* values;
  int64_t stride;
  /// Null for 1.
  const T* divisor;

  X_INLINE T operator[](int64_t row) const { return values[row * stride] / (divisor ? *divisor : T(1)); }
};

/// Fills `out` with each row's loss, `statistics`, [rows, 2], for the gradient, and `divisor` with that of the mean.
template <class Device>
void crossEntropy(const Output& out, const std::optional<Output>& divisor, const View& input, const Output& statistics,
                  const View& target, const std::optional<View>& weights, int64_t ignoreIndex, double smoothing) {
  visitFloat(out.dtype, [&]<class T>() {
    const ScoredBatch<T> batch(input, statistics, target, weights, ignoreIndex, smoothing);
    auto* normalizers = reinterpret_cast<Normalizer<T>*>(statistics.dense<T>());
    Device::forward(out.flat<T>(batch.rows), optionalVector<T>(divisor, 1), normalizers, batch);
  });
}

/// `gradient` has one value for each row, with any stride. Each is divided by `divisor`.
template <class Device>
void crossEntropyGradient(const Output& out, const View& gradient, const std::optional<View>& divisor,
                          const View& input, const View& statistics, const View& target,
                          const std::optional<View>& weights, int64_t ignoreIndex, double smoothing) {
  visitFloat(out.dtype, [&]<class T>() {
    const ScoredBatch<T> batch(input, statistics, target, weights, ignoreIndex, smoothing);
    const int64_t rows = batch.rows;
    gradient.requireShape({rows});
    const LossGradients<T> grads = {gradient.strided<T>(), gradient.strides[0], optionalVector<T>(divisor, 1)};
    Device::backward(out.dense<T>({rows, batch.classes}), grads, batch);
  });
}

} // namespace x
