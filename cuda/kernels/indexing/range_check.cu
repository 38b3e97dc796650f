// A check of values that TypeScript asks for, and that it would have to wait for if it read them.
#include "kernels/elementwise/strided.h"

namespace x::gpu {
namespace {

/// Reports the message numbered `message` unless every one of the integers or bools lies in [low, high].
void checkRange(const View& values, double low, double high, int64_t message) {
  require(values.dtype <= DType::Int64, "expected integers, got ", values.dtype);
  const Guard guard(context().faults->message(message), nullptr);
  if (values.numel() == 0) return;
  const View* arrays[] = {&values};
  const Layout<1> layout(arrays);
  const void* data = values.data;
  const DType dtype = values.dtype;
  forEach(values.numel(), [=] __device__(int64_t position) {
    int64_t at[1];
    layout.offsetsOf(position, at);
    const int64_t value = loadAs<int64_t>(data, dtype, at[0]);
    guard.holds(double(value) >= low && double(value) <= high, value);
  });
}

} // namespace

X_KERNELS(rangeCheck) { kernels.add<checkRange>("checkRange"); }

} // namespace x::gpu
