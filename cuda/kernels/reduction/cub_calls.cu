// CUB's headers take long to compile, so only this file has them.
#include "kernels/reduction/cub_calls.h"

#include <cub/device/device_radix_sort.cuh>
#include <cub/device/device_scan.cuh>

#include "runtime/context.h"

namespace x::gpu {
namespace {

/// An algorithm is called twice: without working space it only says how much it needs.
template <class Algorithm> void runWithWorkingSpace(const char* action, Algorithm algorithm) {
  size_t bytes = 0;
  check(algorithm(nullptr, bytes), action);
  const DeviceScratch<char> space{int64_t(bytes)};
  check(algorithm(space.data(), bytes), action);
}

} // namespace

void prefixSum(int64_t* out, const int64_t* values, int64_t count) {
  if (count == 0) return;
  runWithWorkingSpace("add up counts", [&](void* space, size_t& bytes) {
    return cub::DeviceScan::InclusiveSum(space, bytes, values, out, count, context().stream);
  });
}

void radixSort(Entries to, Entries from, int64_t count) {
  if (count == 0) return;
  runWithWorkingSpace("sort", [&](void* space, size_t& bytes) {
    return cub::DeviceRadixSort::SortPairs(space, bytes, from.keys, to.keys, from.positions, to.positions, count, 0, 64,
                                           context().stream);
  });
}

} // namespace x::gpu
