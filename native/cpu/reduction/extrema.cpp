// The positions of the extremes along the middle of an [outer, length, inner] array.
#include <functional>

#include "contracts/registry.h"
#include "cpu/reduction/strips.h"

namespace x {
namespace {

/// The first element that nothing beats. NaN beats every number.
template <class Beats> void findExtreme(const Output& out, const View& input) {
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

X_KERNELS(extrema) {
  kernels.add<findExtreme<std::greater<>>>("argmax");
  kernels.add<findExtreme<std::less<>>>("argmin");
}

} // namespace x
