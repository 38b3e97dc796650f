// Where the patches of an image that is padded already lie.
#pragma once

#include "contracts/view.h"

namespace x {

struct PatchGrid {
  /// Both tensors are [images, channels, rows, columns]. Throws unless every patch of `output` lies inside `input`.
  PatchGrid(const View& input, const View& output, const Ints& kernelSize, const Ints& stride, const Ints& dilation);

  /// The offset in its channel of the first element of a patch.
  X_INLINE int64_t origin(int64_t row, int64_t column) const { return row * rowStep + column * columnStep; }
  /// How far an element of a patch is from its first, within a channel.
  X_INLINE int64_t reach(int64_t tap) const { return tap / tapColumns * tapRowStep + tap % tapColumns * tapColumnStep; }

  /// The offset in its channel of one element of the patch at a position.
  X_INLINE int64_t source(int64_t position, int64_t tap) const {
    return origin(position / columns, position % columns) + reach(tap);
  }

  /// The inverse of `source`: the position whose patch has that offset at `tap`, or -1.
  X_INLINE int64_t reader(int64_t offset, int64_t tap) const {
    const int64_t start = offset - reach(tap);
    if (start < 0) return -1;
    const int64_t row = start / rowStep, column = start % rowStep / columnStep;
    return row < rows && column < columns && origin(row, column) == start ? row * columns + column : -1;
  }

  int64_t images, channels, plane;
  int64_t rows, columns, positions, rowStep, columnStep;
  int64_t taps, tapColumns, tapRowStep, tapColumnStep;
};

} // namespace x
