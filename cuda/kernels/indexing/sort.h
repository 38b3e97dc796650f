#pragma once

#include <cstdint>

namespace x::gpu {

/// Sorts each row of `keys` stably, on the device, and writes where in its row each key came from.
void sortRows(uint64_t* keys, int64_t* positions, int64_t rows, int64_t length);

} // namespace x::gpu
