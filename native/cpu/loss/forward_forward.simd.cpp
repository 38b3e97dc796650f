// A Forward-Forward layer's ReLU and goodness, and their gradient, each in one pass over memory.
#include "contracts/loss/forward_forward.h"
#include "cpu/vector.h"
#include "runtime/parallel.h"

namespace x::X_ISA {
namespace {

template <class T> X_INLINE Vec<T> readSum(const SumRow<T>& terms, int64_t at, auto count) {
  Vec<T> sum = loadFirst(terms.first + at, count);
  if (terms.second) sum += loadFirst(terms.second + at, count);
  return terms.bias ? sum + loadFirst(terms.bias + at, count) : sum;
}

template <class T> void forSumRows(const LayerSums<T>& layer, auto body) {
  parallelFor(layer.rows, layer.width, [&](int64_t begin, int64_t end) {
    for (int64_t row = begin; row < end; ++row) body(row, layer[row]);
  });
}

struct Cpu {
  template <class T>
  static void forward(T* outputs, T* means, const LayerSums<T>& layer, const RepeatedRows<T>& states) {
    const int64_t width = layer.width;
    forSumRows(layer, [&](int64_t row, const SumRow<T> sums) {
      const T fresh = layer.fresh, kept = layer.kept, *const state = states[row];
      T* const output = outputs + row * width;
      Vec<T> squares = {};
      forVectors<T>(width, [&](int64_t at, auto count) {
        const Vec<T> sum = readSum(sums, at, count);
        Vec<T> value = fresh * (sum < 0 ? Vec<T>{} : sum);
        if (state) value += kept * loadFirst(state + at, count);
        storeFirst(output + at, value, count);
        squares += value * value;
      });
      means[row] = sumLanes(squares) / T(width);
    });
  }

  template <class T> static void backward(T* results, const T* grads, const T* outputs, const LayerSums<T>& layer) {
    const int64_t width = layer.width;
    forSumRows(layer, [&](int64_t row, const SumRow<T> sums) {
      const T slope = layer.slope(grads[row]);
      const T* const values = outputs + row * width;
      T* const result = results + row * width;
      forVectors<T>(width, [&](int64_t at, auto count) {
        storeFirst(result + at, readSum(sums, at, count) <= 0 ? Vec<T>{} : slope * loadFirst(values + at, count),
                   count);
      });
    });
  }
};

} // namespace

X_KERNELS(forwardForward) {
  kernels.add<ffActivate<Cpu>>("ffActivate");
  kernels.add<ffActivateGradient<Cpu>>("ffActivateGradient");
}

} // namespace x::X_ISA
