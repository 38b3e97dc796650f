// Running sums and products, and the positions of extremes, along the middle of an [outer, length, inner] array.
#include <functional>

#include "contracts/registry.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace x {
namespace {

template <class T> using Wide = std::conditional_t<std::is_integral_v<T>, T, double>;

/// Neighbouring lines, which are walked together so that memory is read in order.
struct Strip {
  static constexpr int64_t maxWidth = 256;
  /// The offsets of its first element, and of its first result when the line is reduced.
  int64_t start, resultStart;
  int64_t length, stride, width;
};

void forStrips(const View& array, const std::function<void(Strip)>& body) {
  require(array.ndim == 3, "expected [outer, length, inner]");
  if (array.numel() == 0) return;
  const int64_t length = array.size(1), inner = array.size(2), strips = ceilDiv(inner, Strip::maxWidth);
  parallelFor(array.size(0) * strips, 4 * length * smaller(inner, Strip::maxWidth), [&](int64_t begin, int64_t end) {
    for (int64_t task = begin; task < end; ++task) {
      const int64_t slab = task / strips, column = task % strips * Strip::maxWidth;
      body({slab * length * inner + column, slab * inner + column, length, inner,
            smaller(Strip::maxWidth, inner - column)});
    }
  });
}

template <class Combine, int identity> void scan(const View& out, const View& input) {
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
void cumprodGradient(const View& out, const View& gradient, const View& input) {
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

/// The first element that nothing beats. NaN beats every number.
template <class Beats> void findExtreme(const View& out, const View& input) {
  int64_t* positions = out.dense<int64_t>({input.size(0), input.size(2)});
  require(input.size(1) > 0 || out.numel() == 0, "cannot reduce an empty dimension");
  visitAll(input.dtype, [&]<class T>() {
    using Value = Arithmetic<T>;
    const T* x = input.dense<T>();
    forStrips(input, [=](Strip strip) {
      for (int64_t line = 0; line < strip.width; ++line) {
        const T* elements = x + strip.start + line;
        Value best = convert<Value>(*elements);
        int64_t position = 0;
        for (int64_t step = 1; step < strip.length && best == best; ++step) {
          const Value value = convert<Value>(elements[step * strip.stride]);
          if (Beats()(value, best) || value != value) best = value, position = step;
        }
        positions[strip.resultStart + line] = position;
      }
    });
  });
}

} // namespace

X_KERNELS(scan) {
  kernels.add<scan<std::plus<>, 0>>("cumsum");
  kernels.add<scan<std::multiplies<>, 1>>("cumprod");
  kernels.add<cumprodGradient>("cumprodGradient");
  kernels.add<findExtreme<std::greater<>>>("argmax");
  kernels.add<findExtreme<std::less<>>>("argmin");
}

} // namespace x
