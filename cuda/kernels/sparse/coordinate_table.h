// Searches a table of coordinates on a GPU. A key is given as a function from a column to its coordinate.
#pragma once

#include "contracts/sparse/coordinate_slots.h"
#include "runtime/launch.h"

namespace x::gpu {

/// A key that is stored as a row.
struct StoredKey {
  const int32_t* row;

  X_INLINE int64_t operator()(int64_t column) const { return row[column]; }
};

struct DeviceTable : CoordinateSlots {
  using CoordinateSlots::CoordinateSlots;

  template <class Key> __device__ uint64_t hashOf(Key key) const {
    uint64_t code = 0, weight = 0;
    X_ROLLED for (int64_t column = 0; column < width; ++column) {
      weight = weightAfter(weight);
      code += uint64_t(key(column)) * weight;
    }
    return hash(code);
  }

  /// The row of a key, or -1.
  template <class Key> __device__ int64_t find(Key key) const {
    const uint64_t mixed = hashOf(key);
    const int64_t slot = probe(mixed, home(mixed), key, guard);
    return slot < 0 ? -1 : rowAt(slot);
  }

  Guard guard{noEmptySlot};
};

} // namespace x::gpu
