#include "cpu/product/gemm_panels.h"

#include "runtime/scratch.h"

namespace x::X_ISA {
namespace {

/// The rows of a transposed `a` that are packed together: a cache line's worth or more.
constexpr int64_t packedRows = 8 * tileRows;

/// The `packedRows` rows of `a` from `first`, or as many as there are.
template <class T> Walk walkRows(const Product<T>& p, int64_t first, int64_t end) {
  const int64_t rows = smaller(packedRows, end - first);
  if (p.a.columnStride == 1) return Walk::over(p.a.from(first, 0).data, rows, p.depth, p.a.rowStride);
  return p.a.rowStride == 1 ? Walk::over(p.a.from(first, 0).data, p.depth, rows, p.a.columnStride) : Walk();
}

} // namespace

template <class T> void multiplyPanels(const Product<T>& p, const T* panels, int64_t panelStride, int64_t rowsAfter) {
  constexpr int64_t width = tileColumns<T>;
  const bool packsA = p.a.columnStride > 16 && p.a.rowStride == 1 && p.columns > width;
  const Scratch<T> packedA(packsA ? p.depth * packedRows : 0);
  // Shallow tiles are over too soon to hide a fetch.
  const bool fetches = p.depth >= 64;
  for (int64_t first = 0; first < p.rows; first += packedRows) {
    const int64_t height = smaller(packedRows, p.rows - first), strips = ceilDiv(height, tileRows);
    Matrix<T> a = p.a.from(first, 0);
    if (packsA) {
      moveGrid({packedA.data(), packedRows, 1}, {const_cast<T*>(a.data), a.columnStride, 1}, dtypeOf<T>(), p.depth,
               height);
      a = {packedA.data(), 1, packedRows};
    }
    Lookahead next(strips * ceilDiv(p.columns, width),
                   fetches ? walkRows(p, first + height, p.rows + rowsAfter) : Walk());
    for (int64_t index = 0; index < strips; ++index) {
      const int64_t start = partStart(height, strips, index), count = partStart(height, strips, index + 1) - start;
      const int64_t row = first + start;
      TileProduct<T> tile = {.depth = p.depth,
                             .a = a.from(start, 0).data,
                             .aRowStride = a.rowStride,
                             .aDepthStride = a.columnStride,
                             .b = panels,
                             .bOffsets = nullptr,
                             .out = p.out + row * p.outStride,
                             .outStride = p.outStride,
                             .accumulate = p.accumulate,
                             .rowBias = p.rowBias ? p.rowBias + row : nullptr,
                             .relu = p.relu};
      for (int64_t column = 0; column < p.columns; column += width, tile.b += panelStride, tile.out += width) {
        tile.columnBias = p.columnBias ? p.columnBias + column : nullptr;
        tile.upcoming = next.step();
        multiplyTile(tile, count, smaller(width, p.columns - column));
      }
    }
  }
}

template void multiplyPanels(const Product<float>&, const float*, int64_t, int64_t);
template void multiplyPanels(const Product<double>&, const double*, int64_t, int64_t);

} // namespace x::X_ISA
