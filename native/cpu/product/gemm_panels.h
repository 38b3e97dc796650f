// The layout in which a register tile reads the right operand of a matrix product.
#pragma once

#include "cpu/elementwise/convert.h"
#include "cpu/product/gemm.h"

namespace x::X_ISA {

/// The panels that a task keeps in its second-level cache.
inline constexpr int64_t packedBytes = (vectorBytes == 64 ? 512 : 192) << 10;

/// The rows of a panel. A strip of `a` that is this deep stays in the first-level cache.
template <class T> inline constexpr int64_t maxDepth = 2048 / sizeof(T);

/// Lays `depth` × `columns` of `b` out as panels of `tileColumns`, each row after row.
template <class T> void packPanels(T* packed, Matrix<T> b, int64_t depth, int64_t columns) {
  constexpr int64_t width = tileColumns<T>;
  const int64_t whole = b.columnStride == 1 ? columns / width * width : 0;
  // A few rows at a time, so that both the reads and the writes are of adjacent cache lines.
  constexpr int64_t together = 8;
  for (int64_t first = 0; first < depth && whole > 0; first += together) {
    for (int64_t column = 0; column < whole; column += width) {
      for (int64_t k = first; k < smaller(first + together, depth); ++k) {
        X_UNROLL for (int at = 0; at < width; at += lanes<T>) {
          store(packed + column * depth + k * width + at, load(b.data + k * b.rowStride + column + at));
        }
      }
    }
  }
  for (int64_t column = whole; column < columns; column += width) {
    T* panel = packed + column * depth;
    const int64_t count = smaller(width, columns - column);
    // Leftovers in the unused lanes could be subnormal, which is slow.
    if (count % lanes<T> != 0)
      for (int64_t k = 0; k < depth; ++k) store(panel + k * width + count / lanes<T> * lanes<T>, Vec<T>{});
    for (int64_t first = 0; first < count; first += b.rowStride == 1 ? lanes<T> : width) {
      const Grid source = {const_cast<T*>(b.from(0, column + first).data), b.rowStride, b.columnStride};
      moveGrid({panel + first, width, 1}, source, dtypeOf<T>(), depth,
               smaller(b.rowStride == 1 ? lanes<T> : width, count - first));
    }
  }
}

/// Computes `product` on the calling thread, with packed panels that start `panelStride` apart in place of its `b`.
/// If `a` goes on for `rowsAfter` rows that are needed next, it starts to fetch those.
template <class T>
void multiplyPanels(const Product<T>& product, const T* panels, int64_t panelStride, int64_t rowsAfter = 0);

} // namespace x::X_ISA
