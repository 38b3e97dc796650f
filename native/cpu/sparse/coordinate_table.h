// Fills and searches a table of coordinates on the CPU.
#pragma once

#include <algorithm>

#include "contracts/sparse/coordinate_slots.h"
#include "runtime/scratch.h"

namespace x {

class CoordinateTable : public CoordinateSlots {
public:
  CoordinateTable(const View& keysView, const View& slotsView, const View& filterView)
      : CoordinateSlots(keysView, slotsView, filterView), weights(width) {
    uint64_t weight = 0;
    for (int64_t column = 0; column < width; ++column) weights[column] = weight = weightAfter(weight);
  }

  /// Linear in the coordinates, so that the code of a site's neighbor is one addition away.
  X_INLINE uint64_t code(const int32_t* row) const {
    uint64_t sum = 0;
    for (int64_t column = 0; column < width; ++column) sum += uint64_t(row[column]) * weights[column];
    return sum;
  }

  X_INLINE void prefetchSlot(int64_t slot) const { __builtin_prefetch(slots + slot); }

  /// The first slot from `slot` on that is empty or likely holds the key. That key is prefetched.
  X_INLINE int64_t skipOthers(uint64_t hash, int64_t slot) const {
    for (int64_t tried = 0; slots[slot] != 0 && (slots[slot] & ~rowMask) != tag(hash); slot = following(slot)) {
      require(++tried < capacity, noEmptySlot);
    }
    __builtin_prefetch(keys + smaller(size, larger(0, rowAt(slot))) * width);
    return slot;
  }

  /// The row of the key whose column c is `coordinate(c)`, or -1. No slot before `slot` may hold it.
  template <class Coordinate> X_INLINE int32_t find(uint64_t hash, int64_t slot, Coordinate coordinate) const {
    return int32_t(rowAt(probe(hash, slot, coordinate, Throwing())));
  }

  /// `own` has the arrays of this table, here and in `insert`.
  void clear(const WritableSlots& own) const {
    std::fill_n(own.slots, capacity, 0);
    std::fill_n(own.filter, capacity, 0);
  }

  /// Stores `row` as the key at `position` and returns true, unless it is there already.
  X_INLINE bool insert(const WritableSlots& own, const int32_t* row, uint64_t hash, int64_t position) const {
    const int64_t slot = probe(
        hash, home(hash), [&](int64_t column) { return row[column]; }, Throwing());
    if (slots[slot] != 0) return false;
    for (int64_t column = 0; column < width; ++column) own.keys[position * width + column] = row[column];
    own.slots[slot] = tag(hash) | uint32_t(position + 1);
    own.filter[home(hash)] |= uint8_t(1 << filterBit(hash));
    return true;
  }

private:
  struct Throwing {
    X_INLINE bool holds(bool condition) const { return require(condition, noEmptySlot), true; }
    X_INLINE bool inRange(int64_t index, int64_t count) const { return requireIndex(index, count), true; }
  };

  const Scratch<uint64_t> weights;
};

} // namespace x
