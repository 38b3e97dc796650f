// The device-wide algorithms that CUB, a part of CCCL, does for us.
#pragma once

#include <cstdint>

namespace x::gpu {

/// out[i] = values[0] + … + values[i], on the device. `out` may be `values`.
void prefixSum(int64_t* out, const int64_t* values, int64_t count);

/// Keys, each with a position.
struct Entries {
  uint64_t* keys;
  int64_t* positions;
};

/// Sorts `count` entries by their keys, stably, on the device. `to` and `from` must not overlap.
void radixSort(Entries to, Entries from, int64_t count);

} // namespace x::gpu
