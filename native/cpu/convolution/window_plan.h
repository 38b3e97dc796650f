// Lays an image out so that each tap of a sliding window is one constant offset, in any number of dimensions.
//
// A channel is staged as padded planes, one for each phase of the stride. Output position p of a tap then reads
// staged[offset(tap) + p], which vectorises along p with no edge cases and no copy for each tap. The rows of a plane
// are longer than those of the output, so some positions are computed and dropped. Where too many would be, each tap
// of a dimension gets a phase of its own.
#pragma once

#include <vector>

#include "contracts/convolution/window.h"

namespace x {

/// What is staged together, which decides the layout.
struct Workload {
  int64_t images, groups;
  /// In one group.
  int64_t channels, filters;
  int64_t elementBytes, vectorLanes;
};

struct WindowPlan {
  WindowPlan(const Window& window, const Workload& workload);

  /// Rows that are copied between a channel of the tensor and its staged form.
  struct Run {
    int64_t tensorOffset, stagedOffset, rows, length;
  };

  /// How the runs of the input, or of the output, lie in their tensor.
  struct Side {
    int64_t plane, rowStride, step;
  };

  /// Some output rows of the first dimension: as many as fit in cache.
  struct Band {
    std::vector<Run> inputRuns, outputRuns;
    /// One past the last output position of an image.
    int64_t span;
  };

  struct Tap {
    int64_t phase, shift;
  };

  int64_t offsetOf(const Tap& tap) const { return tap.phase * phaseStride + tap.shift; }
  /// The positions to compute for some images.
  int64_t positions(const Band& band, int64_t images) const { return (images - 1) * imageStride + band.span; }

  Side input, output;
  std::vector<Band> bands;
  /// In the order of the weight's elements.
  std::vector<Tap> taps;
  int64_t phaseCount, maxShift;
  /// Small images are staged one after another, to fill the vectors.
  int64_t imagesAtOnce;
  int64_t rowStride, imageStride, phaseStride, channelStride;
  /// Whether the positions of a band are exactly its outputs, in order.
  bool isOutputDirect;
  /// Whether they are its inputs too, as in a 1×1 layer.
  bool isInputDirect;
};

/// An odd number of cache lines, so that rows this far apart do not evict each other.
constexpr int64_t spreadStride(int64_t elements) { return (ceilDiv(elements, 16) | 1) * 16; }

} // namespace x
