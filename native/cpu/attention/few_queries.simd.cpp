#include "cpu/attention/few_queries.h"

#include "cpu/product/gemm.h"
#include "runtime/scratch.h"

namespace x::X_ISA {
namespace {

template <class T>
void maskRow(T* scores, int64_t keys, const Attention<T>& call, int64_t batch, int64_t head, int64_t query) {
  if (call.added.data) {
    const Matrix<T> terms = call.added.at(batch, head).from(query, 0);
    for (int64_t key = 0; key < keys; ++key) scores[key] += terms.data[key * terms.columnStride];
  }
  if (call.allowed.data) {
    const Matrix<Bool> mask = call.allowed.at(batch, head).from(query, 0);
    const auto* const flags = reinterpret_cast<const uint8_t*>(mask.data);
    for (int64_t key = 0; key < keys; ++key) scores[key] = flags[key * mask.columnStride] ? scores[key] : hidden<T>;
  }
  for (int64_t key = call.keysSeenBy(query + 1); key < keys; ++key) scores[key] = hidden<T>;
}

/// Turns a row of scores into weights, and sets its two statistics.
template <class T> void softmaxRow(T* row, int64_t keys, T& shift, T& factor) {
  const auto higher = [](Vec<T> a, Vec<T> b) { return b > a ? b : a; };
  Vec<T> peaks = splat(hidden<T>);
  forVectors<T>(keys, [&](int64_t at, auto count) { peaks = higher(peaks, loadFirst(row + at, count, hidden<T>)); });
  shift = shiftFor<T>(splat(foldLanes(peaks, higher)))[0];
  double total = 0;
  forKeyBlocks(keys, [&](KeyBlock block) {
    T* const part = row + block.first;
    Vec<T> sums = {};
    forVectors<T>(block.count, [&](int64_t at, auto count) {
      const Vec<T> weights = expOfNegative<T>(loadFirst(part + at, count, hidden<T>) - shift);
      storeFirst(part + at, weights, count);
      sums += weights;
    });
    total += sumLanes(sums);
  });
  const T inverse = total == 0 ? 0 : T(1 / total);
  X_VECTORIZE for (int64_t key = 0; key < keys; ++key) row[key] *= inverse;
  factor = inverse;
}

} // namespace

template <class T> void attendFromFew(T* out, T* statistics, const Attention<T>& call) {
  const int64_t queries = call.queries, features = call.features, keys = call.keysSeenBy(queries);
  forProducts(call.batches * call.heads, larger(queries, 4), keys, features + call.valueFeatures,
              [&](int64_t begin, int64_t end) {
                const Scratch<T> scaled(queries * features), scores(queries * keys);
                for (int64_t index = begin; index < end; ++index) {
                  const int64_t batch = index / call.heads, head = index % call.heads;
                  const Matrix<T> rows = call.query.at(batch, head);
                  for (int64_t query = 0; query < queries; ++query)
                    for (int64_t at = 0; at < features; ++at)
                      scaled[query * features + at] = *rows.from(query, at).data * call.scale;
                  multiply<T>({.rows = queries,
                               .columns = keys,
                               .depth = features,
                               .a = {scaled.data(), features, 1},
                               .b = call.key.at(batch, call.groupOf(head)).transposed(),
                               .out = scores.data(),
                               .outStride = keys});
                  T* const shifts = statistics + index * 2 * queries;
                  for (int64_t query = 0; query < queries; ++query) {
                    maskRow(&scores[query * keys], keys, call, batch, head, query);
                    softmaxRow(&scores[query * keys], keys, shifts[query], shifts[queries + query]);
                  }
                  multiply<T>({.rows = queries,
                               .columns = call.valueFeatures,
                               .depth = keys,
                               .a = {scores.data(), keys, 1},
                               .b = call.value.at(batch, call.groupOf(head)),
                               .out = out + index * queries * call.valueFeatures,
                               .outStride = call.valueFeatures});
                }
              });
}

template void attendFromFew(float*, float*, const Attention<float>&);
template void attendFromFew(double*, double*, const Attention<double>&);

} // namespace x::X_ISA
