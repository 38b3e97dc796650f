// Which pixels of one band each pixel of another reads. The forward pass and the input's gradient differ only in this.
#pragma once

#include <vector>

#include "contracts/convolution/window.h"

namespace x {

/// From a padded band of the source to a band of the target, in two dimensions. Offsets count pixels.
struct Stencil {
  /// The source is the window's input, or for `isAdjoint` its output. A band has about `bandPixels` on its larger side.
  Stencil(const Window& window, bool isAdjoint, int64_t bandPixels);

  /// Pixels are computed in groups of this many. The lists of pixels go on for a group past their end.
  static constexpr int together = 8;

  struct Tap {
    int32_t index, offset;
  };

  /// The pixels that share their taps: all of them, except in the adjoint of a stride.
  struct Phase {
    std::vector<Tap> taps;
    /// Row after row.
    std::vector<int32_t> sources, targets;
    int64_t firstRow, columns;
  };

  /// One dimension. A step moves by `targetStep` in the target and by `sourceStep` in the source.
  struct Axis {
    int64_t sourceSize, targetSize, sourceStep, targetStep;
    /// The padding before the source, and what a step reads from the start of that.
    int64_t padding, reach;

    /// The padded source that the first `count` of the target read.
    int64_t extent(int64_t count) const { return (ceilDiv(count, targetStep) - 1) * sourceStep + reach; }
  };

  /// How many of a phase's pixels lie in the first `rows` of a band.
  int64_t pixelsOf(const Phase& phase, int64_t rows) const {
    return ceilDiv(larger(rows - phase.firstRow, 0), down.targetStep) * phase.columns;
  }
  /// The source's row at the top of the band for the target's row `top`.
  int64_t sourceTop(int64_t top) const { return top / down.targetStep * down.sourceStep - down.padding; }

  Axis down, across;
  /// The rows of the target in a band, and the length of the source's padded rows.
  int64_t bandRows, pitch;
  std::vector<Phase> phases;
};

} // namespace x
