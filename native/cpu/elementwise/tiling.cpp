#include "cpu/elementwise/tiling.h"

#include <utility>

namespace x {

Tiling::Tiling(const View* const* arrays, int arrayCount) : arrayCount(arrayCount) {
  const View& first = *arrays[0];
  for (int array = 1; array < arrayCount; ++array)
    require(!arrays[array] || arrays[array]->ndim <= first.ndim, "an operand has more dimensions than the result");
  // Walk the first array in its memory order.
  int order[maxDims];
  for (int placed = 0; placed < first.ndim; ++placed) {
    const int dim = first.ndim - 1 - placed;
    int at = placed;
    for (; at > 0 && first.strides[order[at - 1]] > first.strides[dim]; --at) order[at] = order[at - 1];
    order[at] = dim;
  }
  int64_t steps[maxArrays];
  for (int at = 0; at < first.ndim; ++at) {
    for (int array = 0; array < arrayCount; ++array) steps[array] = broadcastStride(arrays[array], first, order[at]);
    if (first.shape[order[at]] != 1) addDimension(first.shape[order[at]], steps);
  }
  for (; ndim < 2; ++ndim) {
    shape[ndim] = 1;
    for (int array = 0; array < arrayCount; ++array) strides[ndim][array] = arrays[array] ? 1 - ndim : 0;
  }
  chooseTile();
}

void Tiling::addDimension(int64_t size, const int64_t* steps) {
  bool continuesLast = ndim > 0;
  for (int array = 0; array < arrayCount && continuesLast; ++array)
    continuesLast = steps[array] == strides[ndim - 1][array] * shape[ndim - 1];
  if (continuesLast) {
    shape[ndim - 1] *= size;
    return;
  }
  shape[ndim] = size;
  for (int array = 0; array < arrayCount; ++array) strides[ndim][array] = steps[array];
  ++ndim;
}

void Tiling::chooseTile() {
  int64_t widest = tileSize;
  // A transposed array is read in squares, along the dimension in which it is contiguous.
  for (int array = 1; array < arrayCount && widest == tileSize; ++array) {
    for (int dim = 1; dim < ndim && strides[0][array] > 1; ++dim) {
      if (strides[dim][array] != 1 || shape[dim] == 1) continue;
      std::swap(shape[1], shape[dim]);
      for (int other = 0; other < arrayCount; ++other) std::swap(strides[1][other], strides[dim][other]);
      widest = larger(32, tileSize / shape[1] / 32 * 32);
      break;
    }
  }
  tileColumns = smaller(shape[0], widest);
  // Long rows are taken one at a time, so that they are used where they lie.
  tileRows = tileColumns >= 256 && widest == tileSize ? 1 : smaller(shape[1], tileSize / tileColumns);
  tilesAcross = ceilDiv(shape[0], tileColumns);
  tilesDown = ceilDiv(shape[1], tileRows);
  count = tilesAcross * tilesDown;
  for (int dim = 2; dim < ndim; ++dim) count *= shape[dim];
}

Tiling::Tile Tiling::tile(int64_t index) const {
  const int64_t column = index % tilesAcross * tileColumns, row = index / tilesAcross % tilesDown * tileRows;
  Tile tile;
  tile.index = index, tile.row = row, tile.column = column;
  tile.rows = smaller(tileRows, shape[1] - row);
  tile.columns = smaller(tileColumns, shape[0] - column);
  for (int array = 0; array < arrayCount; ++array)
    tile.offsets[array] = column * strides[0][array] + row * strides[1][array];
  index /= tilesAcross * tilesDown;
  for (int dim = 2; dim < ndim; index /= shape[dim++])
    for (int array = 0; array < arrayCount; ++array) tile.offsets[array] += index % shape[dim] * strides[dim][array];
  return tile;
}

} // namespace x
