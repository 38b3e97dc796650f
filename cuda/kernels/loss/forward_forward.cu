// A Forward-Forward layer's ReLU and goodness, and their gradient, a row at a time.
#include "contracts/loss/forward_forward.h"

#include "kernels/reduction/sums.h"

namespace x::gpu {
namespace {

template <class T> __device__ T readSum(const SumRow<T>& terms, int64_t at) {
  const T sum = terms.second ? terms.first[at] + terms.second[at] : terms.first[at];
  return terms.bias ? sum + terms.bias[at] : sum;
}

struct Gpu {
  template <class T> static void forward(T* outputs, T* means, const LayerSums<T> layer, const RepeatedRows<T> states) {
    forLines({layer.rows, layer.width, 1}, [=] __device__(Line line) {
      const SumRow<T> terms = layer[line.result];
      const T* state = states[line.result];
      const T squares = sumSteps<T>(line, [&](int64_t at) {
        const T sum = readSum(terms, at);
        T value = layer.fresh * (sum < 0 ? T(0) : sum);
        if (state) value += layer.kept * state[at];
        outputs[line.start + at] = value;
        return value * value;
      });
      if (line.first == 0) means[line.result] = squares / T(layer.width);
    });
  }

  template <class T> static void backward(T* results, const T* grads, const T* outputs, const LayerSums<T> layer) {
    forLines({layer.rows, layer.width, 1}, [=] __device__(Line line) {
      const SumRow<T> terms = layer[line.result];
      const T slope = layer.slope(grads[line.result]);
      forSteps(line, [&](int64_t at) {
        results[line.start + at] = readSum(terms, at) <= 0 ? T(0) : slope * outputs[line.start + at];
      });
    });
  }
};

} // namespace

X_KERNELS(forwardForward) {
  kernels.add<ffActivate<Gpu>>("ffActivate");
  kernels.add<ffActivateGradient<Gpu>>("ffActivateGradient");
}

} // namespace x::gpu
