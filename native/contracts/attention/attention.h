// softmax(scale · query · keyᵀ + mask) · value, and its gradient. No device needs the whole matrix of scores for them.
#pragma once

#include "contracts/product/gemm.h"
#include "contracts/random/distributions.h"

namespace x {

/// [batches, heads, rows, columns], with any strides. Its data is null if it is absent.
template <class T> struct Heads {
  const T* data = nullptr;
  int64_t strides[4] = {};

  X_INLINE Matrix<T> at(int64_t batch, int64_t head) const {
    return {data + batch * strides[0] + head * strides[1], strides[2], strides[3]};
  }
};

/// A view that must broadcast to `shape`.
template <class T> Heads<T> broadcastHeads(const View& view, const int64_t (&shape)[4]) {
  require(view.ndim <= 4, "expected at most 4 dimensions, got ", view.ndim);
  Heads<T> heads = {view.strided<T>()};
  for (int dim = 0; dim < view.ndim; ++dim) {
    const int at = dim + 4 - view.ndim;
    require(view.shape[dim] == 1 || view.shape[dim] == shape[at], "a size of ", view.shape[dim], " does not fit ",
            shape[at]);
    heads.strides[at] = view.shape[dim] == 1 ? 0 : view.strides[dim];
  }
  return heads;
}

/// Weight i of [batches, heads, queries, keys] is kept if element i of the same uniform draw is below 1 - probability.
template <class T> struct AttentionDropout {
  double probability;
  int64_t seed, draw;

  X_INLINE bool isActive() const { return probability > 0; }
  /// What multiplies the weight that got these random bits.
  X_INLINE T factor(BitsOf<T> bits) const {
    const T kept = T(1 - probability);
    return unit<T>(bits) < kept ? 1 / kept : 0;
  }
};

/// The operands that attention and its gradient share. No size is 0.
template <class T> struct Attention {
  Attention(const View& queryView, const View& keyView, const View& valueView, const std::optional<View>& mask,
            double scale, bool isCausal, AttentionDropout<T> dropout)
      : batches(queryView.size(0)),
        heads(queryView.size(1)),
        groups(keyView.size(1)),
        queries(queryView.size(2)),
        keys(keyView.size(2)),
        features(queryView.size(3)),
        valueFeatures(valueView.size(3)),
        scale(T(scale)),
        isCausal(isCausal),
        dropout(dropout) {
    queryView.requireShape({batches, heads, queries, features});
    keyView.requireShape({batches, groups, keys, features});
    valueView.requireShape({batches, groups, keys, valueFeatures});
    require(queryView.numel() > 0 && valueView.numel() > 0, "expected inputs that are not empty");
    require(keys < (1 << 30) && features < (1 << 30) && valueFeatures < (1 << 30), "the inputs are too large");
    require(heads % groups == 0, groups, " heads cannot be shared among ", heads);
    require(dropout.probability >= 0 && dropout.probability <= 1, "expected a probability");
    query = broadcastHeads<T>(queryView, {batches, heads, queries, features});
    key = broadcastHeads<T>(keyView, {batches, groups, keys, features});
    value = broadcastHeads<T>(valueView, {batches, groups, keys, valueFeatures});
    if (mask && mask->dtype == dtypeOf<Bool>()) allowed = broadcastHeads<Bool>(*mask, {batches, heads, queries, keys});
    else if (mask) added = broadcastHeads<T>(*mask, {batches, heads, queries, keys});
  }

  /// The head of the keys and values that a head of the queries reads.
  X_INLINE int64_t groupOf(int64_t head) const { return head / (heads / groups); }
  /// How many keys the queries before `endQuery` can see.
  X_INLINE int64_t keysSeenBy(int64_t endQuery) const { return isCausal ? smaller(keys, endQuery) : keys; }

  int64_t batches, heads, groups, queries, keys, features, valueFeatures;
  Heads<T> query, key, value;
  /// At most one of the two masks is present.
  Heads<T> added;
  Heads<Bool> allowed;
  T scale;
  bool isCausal;
  AttentionDropout<T> dropout;
};

/// Each has the shape of its input, and is contiguous.
template <class T> struct AttentionGradients { T *query, *key, *value; };

/// Also fills `statistics`, [batches, heads, 2, queries], with a shift and a factor for each query. Before dropout, a
/// weight is exp(score - shift) · factor. The two are kept apart since a large mask would swallow their sum's digits.
template <class Device>
void attention(const Output& out, const Output& statistics, const View& query, const View& key, const View& value,
               const std::optional<View>& mask, double scale, bool isCausal, double dropout, int64_t seed,
               int64_t draw) {
  visitFloat(out.dtype, [&]<class T>() {
    const Attention<T> call(query, key, value, mask, scale, isCausal, {dropout, seed, draw});
    Device::forward(out.dense<T>({call.batches, call.heads, call.queries, call.valueFeatures}),
                    statistics.dense<T>({call.batches, call.heads, 2, call.queries}), call);
  });
}

/// It does not read the output, which its owner may therefore change in place.
template <class Device>
void attentionGradient(const Output& ofQuery, const Output& ofKey, const Output& ofValue, const View& gradient,
                       const View& statistics, const View& query, const View& key, const View& value,
                       const std::optional<View>& mask, double scale, bool isCausal, double dropout, int64_t seed,
                       int64_t draw) {
  visitFloat(ofQuery.dtype, [&]<class T>() {
    const Attention<T> call(query, key, value, mask, scale, isCausal, {dropout, seed, draw});
    const AttentionGradients<T> gradients = {
        .query = ofQuery.dense<T>({call.batches, call.heads, call.queries, call.features}),
        .key = ofKey.dense<T>({call.batches, call.groups, call.keys, call.features}),
        .value = ofValue.dense<T>({call.batches, call.groups, call.keys, call.valueFeatures}),
    };
    Device::backward(gradients,
                     broadcastHeads<T>(gradient, {call.batches, call.heads, call.queries, call.valueFeatures}),
                     statistics.dense<T>({call.batches, call.heads, 2, call.queries}), call);
  });
}

} // namespace x
