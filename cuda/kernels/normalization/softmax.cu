// Softmax and its logarithm along the middle of an [outer, length, inner] array, with their gradients.
#include "contracts/elementwise/element_math.h"
#include "contracts/normalization/softmax.h"
#include "contracts/reduction/reducers.h"
#include "kernels/reduction/lines.h"

namespace x::gpu {
namespace {

/// The sum of `term(offset)` over a line. It moves to double now and then, so that long lines stay accurate.
template <class T, class Term> __device__ T sumOver(const Line& line, Term term) {
  double total = 0;
  for (int64_t step = line.first; step < line.length;) {
    T recent = 0;
    for (int count = 0; count < 32 && step < line.length; ++count, step += line.threads) recent += term(line.at(step));
    total += recent;
  }
  return line.reduce(T(total), Plus());
}

template <class T> void normalise(const Lines& lines, T* y, const T* x, bool isLog) {
  const T lowest = Maximum::identity<T>;
  forLines(lines, [=] __device__(Line line) {
    T top = lowest;
    for (int64_t step = line.first; step < line.length; step += line.threads)
      top = Maximum::combine(top, x[line.at(step)]);
    top = line.reduce(top, CombineWith<Maximum>());
    const T total = sumOver<T>(line, [&](int64_t at) { return math::exp(x[at] - top); });
    const T scale = isLog ? math::log(total) : 1 / total;
    for (int64_t step = line.first; step < line.length; step += line.threads) {
      const T shifted = x[line.at(step)] - top;
      y[line.at(step)] = isLog ? shifted - scale : math::exp(shifted) * scale;
    }
  });
}

template <class T> void propagate(const Lines& lines, T* result, const T* grad, const T* y, bool isLog) {
  forLines(lines, [=] __device__(Line line) {
    const T total = sumOver<T>(line, [&](int64_t at) { return isLog ? grad[at] : grad[at] * y[at]; });
    for (int64_t step = line.first; step < line.length; step += line.threads) {
      const int64_t at = line.at(step);
      result[at] = isLog ? grad[at] - math::exp(y[at]) * total : y[at] * (grad[at] - total);
    }
  });
}

struct Gpu {
  template <bool isLog, class T> static void forward(const SoftmaxShape& shape, T* y, const T* x) {
    normalise({shape.outer, shape.length, shape.inner}, y, x, isLog);
  }

  template <bool isLog, class T> static void backward(const SoftmaxShape& shape, T* result, const T* grad, const T* y) {
    propagate({shape.outer, shape.length, shape.inner}, result, grad, y, isLog);
  }
};

} // namespace

X_KERNELS(softmax) { addSoftmaxKernels<Gpu>(kernels); }

} // namespace x::gpu
