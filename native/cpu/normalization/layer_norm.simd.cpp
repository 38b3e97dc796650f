// Layer normalisation of the rows of a matrix, and its gradient. Without `centre` it is RMS normalisation.
#include "contracts/normalization/layer_norm.h"
#include "cpu/normalization/moments.h"
#include "runtime/parallel.h"

namespace x::X_ISA {
namespace {

struct Cpu {
  template <class T>
  static void forward(T* outputs, RowScale<T>* scales, const NormalizedRows<T> norm, const T* bias, T eps) {
    const int64_t rows = norm.rows, length = norm.length;
    const T *inputs = norm.inputs, *weight = norm.weight;
    const Runs<T> whole = {0, 1, length, 0};
    parallelFor(
        rows, 2 * roundUp(length, lanes<T>), [=](int64_t begin, int64_t end) __attribute__((flatten)) {
          for (int64_t row = begin; row < end; ++row) {
            const T* x = inputs + row * length;
            T* y = outputs + row * length;
            const VecPair<T> moments = norm.centre ? meanAndVariance<T>(whole, x) : meansAround<T>(whole, x, Vec<T>{});
            const T mean = norm.centre ? moments.first[0] : 0, inverse = 1 / std::sqrt(moments.second[0] + eps);
            scales[row] = {mean, inverse};
            whole.each([=](int64_t at, auto width) {
              Vec<T> value = (loadFirst(x + at, width) - mean) * inverse;
              if (weight) value *= loadFirst(weight + at, width);
              if (bias) value += loadFirst(bias + at, width);
              storeFirst(y + at, value, width);
            });
          }
        });
  }

  template <class T>
  static void backward(T* results, T* sumsOfParts, int64_t parts, const T* grads, const NormalizedRows<T> norm) {
    const int64_t rows = norm.rows, length = norm.length;
    const T *inputs = norm.inputs, *weight = norm.weight;
    const Runs<T> whole = {0, 1, length, 0};
    parallelTasks(
        parts, [=](int64_t part) __attribute__((flatten)) {
          T *ofWeight = sumsOfParts + 2 * part * length, *ofBias = ofWeight + length;
          for (int64_t row = rows * part / parts, end = rows * (part + 1) / parts; row < end; ++row) {
            const T *x = inputs + row * length, *grad = grads + row * length;
            const T mean = norm.scales[row].mean, inverse = norm.scales[row].inverse;
            const auto standard = [=](int64_t at, auto width) { return (loadFirst(x + at, width) - mean) * inverse; };
            const auto weighted = [=](int64_t at, auto width) {
              return weight ? loadFirst(grad + at, width) * loadFirst(weight + at, width) : loadFirst(grad + at, width);
            };
            const VecPair<T> sums = sumPairs<T>(whole, [=](int64_t at, auto width) {
              const Vec<T> incoming = weighted(at, width);
              return VecPair<T>{incoming, incoming * standard(at, width)};
            });
            const Vec<T> viaMean = norm.centre ? sums.first / whole.size() : Vec<T>{},
                         viaVariance = sums.second / whole.size();
            T* result = results + row * length;
            whole.each([=](int64_t at, auto width) {
              const Vec<T> value = standard(at, width), incoming = loadFirst(grad + at, width);
              storeFirst(result + at, (weighted(at, width) - viaMean - value * viaVariance) * inverse, width);
              storeFirst(ofWeight + at, loadFirst(ofWeight + at, width) + incoming * value, width);
              storeFirst(ofBias + at, loadFirst(ofBias + at, width) + incoming, width);
            });
          }
        });
  }
};

} // namespace

X_KERNELS(layer_norm) {
  kernels.add<layerNorm<Cpu>>("layerNorm");
  kernels.add<layerNormGradient<Cpu>>("layerNormGradient");
}

} // namespace x::X_ISA
