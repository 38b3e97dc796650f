// Running sums and products along the middle of an [outer, length, inner] array.
#include <functional>

#include "contracts/registry.h"
#include "cpu/reduction/strips.h"
#include "runtime/scratch.h"

namespace x {
namespace {

template <class T> using Wide = std::conditional_t<std::is_integral_v<T>, T, double>;

template <class Combine, int identity> void scan(const Output& out, const View& input) {
  visitAccumulator(out.dtype, [&]<class T>() {
    T* y = out.dense<T>();
    const T* x = input.flat<T>(out.numel());
    forStrips(out, [=](Strip strip) {
      if (strip.stride == 1) {
        Wide<T> total = identity;
        for (int64_t at = strip.start; at < strip.start + strip.length; ++at)
          y[at] = T(total = Combine()(total, x[at]));
        return;
      }
      Wide<T> totals[Strip::maxWidth];
      for (int64_t line = 0; line < strip.width; ++line) totals[line] = identity;
      for (int64_t step = 0, at = strip.start; step < strip.length; ++step, at += strip.stride)
        for (int64_t line = 0; line < strip.width; ++line)
          y[at + line] = T(totals[line] = Combine()(totals[line], x[at + line]));
    });
  });
}

/// The product before each element times a sum over those after it. It divides by nothing, so zeros are fine.
void cumprodGradient(const Output& out, const View& gradient, const View& input) {
  visitFloat(out.dtype, [&]<class T>() {
    T* result = out.dense<T>();
    const T *grad = gradient.flat<T>(out.numel()), *x = input.flat<T>(out.numel());
    forStrips(out, [=](Strip strip) {
      const Scratch<double> after(strip.length);
      for (int64_t start = strip.start; start < strip.start + strip.width; ++start) {
        double carried = 0, before = 1;
        for (int64_t step = strip.length - 1; step >= 0; --step) {
          after[step] = carried + grad[start + step * strip.stride];
          carried = after[step] * x[start + step * strip.stride];
        }
        for (int64_t step = 0; step < strip.length; ++step) {
          result[start + step * strip.stride] = T(before * after[step]);
          before *= x[start + step * strip.stride];
        }
      }
    });
  });
}

} // namespace

X_KERNELS(scan) {
  kernels.add<scan<std::plus<>, 0>>("cumsum");
  kernels.add<scan<std::multiplies<>, 1>>("cumprod");
  kernels.add<cumprodGradient>("cumprodGradient");
}

} // namespace x
