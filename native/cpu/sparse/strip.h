// A few registers that hold consecutive columns of one row.
#pragma once

#include "cpu/vector.h"

namespace x::X_ISA {

/// The `vectors` registers from column `start` on, of which the last holds `lastLanes` columns.
template <class T, int count> struct Strip {
  static constexpr int vectors = count;
  int64_t start, lastLanes;

  X_INLINE Vec<T> read(const T* row, int vector) const {
    const T* source = row + start + vector * lanes<T>;
    return vector + 1 < vectors ? load(source) : loadFirst(source, lastLanes);
  }

  X_INLINE void write(T* row, int vector, Vec<T> value) const {
    T* target = row + start + vector * lanes<T>;
    if (vector + 1 < vectors) store(target, value);
    else storeFirst(target, value, lastLanes);
  }
};

/// Calls `body(strip)` for strips that cover the columns from `start` up to `width`, the widest first.
template <class T, int vectors, class Body> void forStrips(int64_t width, const Body& body, int64_t start = 0) {
  constexpr int64_t beforeLast = (vectors - 1) * lanes<T>;
  for (; width - start > beforeLast; start += vectors * lanes<T>) {
    body(Strip<T, vectors>{start, smaller(lanes<T>, width - start - beforeLast)});
  }
  if constexpr (vectors > 1) forStrips<T, vectors / 2>(width, body, start);
}

} // namespace x::X_ISA
