// Sequences, and counts of values.
#include <algorithm>
#include <cmath>

#include "contracts/registry.h"
#include "runtime/parallel.h"

namespace x {
namespace {

void sequence(const Output& out, double start, double step) {
  const bool isWhole = start == std::trunc(start) && step == std::trunc(step);
  visitAll(out.dtype, [&]<class T>() {
    T* elements = out.dense<T>();
    parallelFor(out.numel(), 2, [=](int64_t begin, int64_t end) {
      const int64_t first = convert<int64_t>(start), stride = convert<int64_t>(step);
      for (int64_t index = begin; index < end; ++index) {
        const bool isExact = std::is_integral_v<T> && isWhole;
        elements[index] = isExact ? convert<T>(first + index * stride) : convert<T>(start + double(index) * step);
      }
    });
  });
}

/// Counts the true elements, and writes their positions if there is somewhere to.
int64_t nonzero(const View& mask, const std::optional<Output>& out) {
  const Bool* flags = mask.dense<Bool>();
  const int64_t length = mask.numel();
  if (!out) return length - std::count(flags, flags + length, Bool(0));
  int64_t* positions = out->dense<int64_t>();
  const int64_t capacity = out->numel();
  int64_t found = 0;
  for (int64_t index = 0; index < length && found < capacity; ++index) {
    positions[found] = index;
    found += flags[index] != Bool(0);
  }
  return found;
}

void bincount(const Output& out, const View& input) {
  int64_t* counts = out.dense<int64_t>();
  const int64_t *values = input.dense<int64_t>(), bins = out.numel(), length = input.numel();
  std::fill_n(counts, bins, 0);
  for (int64_t index = 0; index < length; ++index) {
    const int64_t value = values[index];
    requireIndex(value, bins);
    ++counts[value];
  }
}

} // namespace

X_KERNELS(counting) {
  kernels.add<sequence>("sequence");
  kernels.add<nonzero>("nonzero");
  kernels.add<bincount>("bincount");
}

} // namespace x
