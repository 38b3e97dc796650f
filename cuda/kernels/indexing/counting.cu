// Sequences, and counts of values.
#include <cmath>

#include "kernels/elementwise/strided.h"
#include "kernels/reduction/cub_calls.h"

namespace x::gpu {
namespace {

void sequence(const Output& out, double start, double step) {
  out.requireContiguous();
  void* data = out.target();
  const DType dtype = out.dtype;
  const bool isExact = dtype <= DType::Int64 && start == std::trunc(start) && step == std::trunc(step);
  const int64_t first = convert<int64_t>(start), stride = convert<int64_t>(step);
  forEach(out.numel(), [=] __device__(int64_t index) {
    if (isExact) storeAs(data, dtype, index, first + index * stride);
    else storeAs(data, dtype, index, start + double(index) * step);
  });
}

/// Without `out` it counts, which waits for the device.
int64_t nonzero(const View& mask, const std::optional<Output>& out) {
  const Bool* flags = mask.dense<Bool>();
  const int64_t length = mask.numel(), capacity = out ? out->numel() : 0;
  if (length == 0) return 0;
  const DeviceScratch<int64_t> scratch(length);
  int64_t *ranks = scratch.data(), *positions = out ? out->dense<int64_t>() : nullptr;
  forEach(length, [=] __device__(int64_t index) { ranks[index] = flags[index] != Bool(0); });
  prefixSum(ranks, ranks, length);
  if (!out) return valueOf(ranks + length - 1);
  forEach(length, [=] __device__(int64_t index) {
    if (flags[index] != Bool(0) && uint64_t(ranks[index] - 1) < uint64_t(capacity)) positions[ranks[index] - 1] = index;
  });
  return capacity;
}

void bincount(const Output& out, const View& input) {
  auto* counts = reinterpret_cast<unsigned long long*>(out.dense<int64_t>());
  const int64_t *values = input.dense<int64_t>(), bins = out.numel();
  const Guard guard;
  setBytes(counts, 0, bins * 8);
  forEach(input.numel(), [=] __device__(int64_t index) {
    const int64_t value = values[index];
    if (guard.inRange(value, bins)) atomicAdd(counts + value, 1ull);
  });
}

} // namespace

X_KERNELS(counting) {
  kernels.add<sequence>("sequence");
  kernels.add<nonzero>("nonzero");
  kernels.add<bincount>("bincount");
}

} // namespace x::gpu
