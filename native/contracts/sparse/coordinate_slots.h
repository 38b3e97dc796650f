// An open-addressed hash table from rows of int32 coordinates to their position, held in three tensors.
#pragma once

#include <bit>

#include "contracts/view.h"

namespace x {

/// A slot is 0, or holds a row of `keys` plus 1 in its low bits and some of that key's hash in those to spare, so that
/// a search reads hardly any key but the right one. In `filter`, which has a byte for each slot, each key sets one bit.
struct CoordinateSlots {
  CoordinateSlots(const View& keysView, const View& slotsView, const View& filterView)
      : size(keysView.size(0)),
        width(keysView.size(1)),
        capacity(slotsView.numel()),
        keys(keysView.dense<int32_t>({size, width})),
        slots(reinterpret_cast<const uint32_t*>(slotsView.dense<int32_t>())),
        filter(filterView.flat<uint8_t>(capacity)),
        shift(61 - std::countr_zero(uint64_t(capacity))),
        rowMask(uint32_t(capacity - 1)) {
    require(std::has_single_bit(uint64_t(capacity)) && capacity > size && size <= INT32_MAX && capacity <= 1LL << 32,
            "a table of ", size, " keys cannot have ", capacity, " slots");
  }

  /// A key's code is the sum of its coordinates, each times a weight. This gives the next weight, or from 0 the first.
  static X_INLINE uint64_t weightAfter(uint64_t weight) { return hash(weight + golden) | 1; }

  /// Mixes a code, since those of a regular grid could crowd into a few slots.
  static X_INLINE uint64_t hash(uint64_t code) { return (code ^ code >> 32) * golden; }

  /// False only if no key has this hash.
  X_INLINE bool mayHold(uint64_t hash) const { return filter[home(hash)] >> filterBit(hash) & 1; }

  /// Where the search for a hash starts.
  X_INLINE int64_t home(uint64_t hash) const { return hash >> shift >> 3; }

  X_INLINE int filterBit(uint64_t hash) const { return hash >> shift & 7; }
  X_INLINE uint32_t tag(uint64_t hash) const { return uint32_t(hash) & ~rowMask; }
  X_INLINE int64_t following(int64_t slot) const { return (slot + 1) & rowMask; }
  X_INLINE int64_t rowAt(int64_t slot) const { return int64_t(slots[slot] & rowMask) - 1; }

  /// Whether column c of `row` is `coordinate(c)`, for every c.
  template <class Coordinate> X_INLINE bool matches(const int32_t* row, Coordinate coordinate) const {
    int64_t difference = 0;
    for (int64_t column = 0; column < width; ++column) difference |= row[column] - int64_t(coordinate(column));
    return difference == 0;
  }

  /// The slot that holds the key, or the empty one where it would go. No slot before `slot` may hold it.
  /// A damaged table gives -1, unless `guard` throws.
  template <class Coordinate, class Guard>
  X_INLINE int64_t probe(uint64_t hash, int64_t slot, Coordinate coordinate, const Guard& guard) const {
    for (int64_t tried = 0; guard.holds(tried < capacity); ++tried, slot = following(slot)) {
      if (slots[slot] == 0) return slot;
      if ((slots[slot] & ~rowMask) != tag(hash)) continue;
      const int64_t row = rowAt(slot);
      if (!guard.inRange(row, size)) break;
      if (matches(keys + row * width, coordinate)) return slot;
    }
    return -1;
  }

  /// What it means if the guard of `probe` does not hold.
  static constexpr const char* noEmptySlot = "the table has no empty slot";
  static constexpr uint64_t golden = 0x9e3779b97f4a7c15;

  const int64_t size, width, capacity;
  const int32_t* const keys;
  const uint32_t* const slots;
  const uint8_t* const filter;
  const int shift;
  const uint32_t rowMask;
};

/// The three arrays of a `CoordinateSlots`, for the kernel that fills it.
struct WritableSlots {
  WritableSlots(const Output& keys, const Output& slots, const Output& filter)
      : keys(keys.dense<int32_t>()),
        slots(reinterpret_cast<uint32_t*>(slots.dense<int32_t>())),
        filter(filter.dense<uint8_t>()) {}

  int32_t* const keys;
  uint32_t* const slots;
  uint8_t* const filter;
};

} // namespace x
