// A batch of float32 images whose channels lie side by side: [batch, height, width, channels].
#pragma once

#include "cpu/vector.h"

namespace x::X_ISA {

struct ImageSizes {
  int64_t batch, height, width, channels;

  explicit ImageSizes(const View& view)
      : batch(view.size(0)), height(view.size(1)), width(view.size(2)), channels(view.size(3)) {
    require(view.ndim == 4 && view.numel() > 0, "expected images of 4 dimensions that are not empty");
  }

  /// Where a pixel starts in a contiguous batch.
  X_INLINE int64_t at(int64_t image, int64_t y, int64_t x) const {
    return ((image * height + y) * width + x) * channels;
  }
};

/// A number for each of the two spatial dimensions.
struct PerAxis {
  int64_t y, x;

  /// The upper bound keeps every product of two of these far from overflow.
  PerAxis(const Ints& list, int64_t least) : y(list.count == 2 ? list[0] : -1), x(list.count == 2 ? list[1] : -1) {
    require(smaller(y, x) >= least && larger(y, x) < 1 << 30, "expected two window sizes from ", least, " to 2^30");
  }
};

} // namespace x::X_ISA
