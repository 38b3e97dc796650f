// Cuts arrays of one shape and any strides into small two-dimensional tiles.
#pragma once

#include "contracts/view.h"

namespace x {

/// The dimensions are reordered and merged, which is fair for work that treats each position alone.
class Tiling {
public:
  static constexpr int maxArrays = 8;
  /// Small enough that a buffer for each operand stays in the first-level cache.
  static constexpr int64_t tileSize = 1024;

  struct Tile {
    int64_t index, row, column, rows, columns;
    /// Of the first element, in each array.
    int64_t offsets[maxArrays];
  };

  /// The others broadcast to the first, which must not be empty. A null one is a constant.
  Tiling(const View* const* arrays, int arrayCount);

  int64_t tileCount() const { return count; }
  int64_t elementsPerTile() const { return tileRows * tileColumns; }
  int64_t rowStride(int array) const { return strides[1][array]; }
  int64_t columnStride(int array) const { return strides[0][array]; }
  /// Whether the elements of every tile lie side by side in this array.
  bool isAdjacent(int array) const {
    return columnStride(array) == 1 && (tileRows == 1 || (tilesAcross == 1 && rowStride(array) == tileColumns));
  }
  Tile tile(int64_t index) const;

  /// Moves on to the next tile, without the divisions of `tile`. Past the last, only `index` has a meaning.
  X_INLINE void advance(Tile& current) const {
    const bool endsRow = current.column + tileColumns >= shape[0];
    if (++current.index == count) return;
    if (endsRow && current.row + tileRows >= shape[1]) return void(current = tile(current.index));
    const int64_t across = endsRow ? -current.column : tileColumns, down = endsRow ? tileRows : 0;
    for (int array = 0; array < arrayCount; ++array)
      current.offsets[array] += across * strides[0][array] + down * strides[1][array];
    current.column += across, current.row += down;
    current.rows = smaller(tileRows, shape[1] - current.row);
    current.columns = smaller(tileColumns, shape[0] - current.column);
  }

private:
  void addDimension(int64_t size, const int64_t* steps);
  void chooseTile();

  int arrayCount, ndim = 0;
  /// The innermost dimension comes first.
  int64_t shape[maxDims], strides[maxDims][maxArrays];
  int64_t tileRows, tileColumns, tilesAcross, tilesDown, count;
};

} // namespace x
