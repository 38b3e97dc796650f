// Copies between tensors and the layout of a `WindowPlan`.
#pragma once

#include "cpu/convolution/window_plan.h"
#include "cpu/product/prefetch.h"

namespace x::X_ISA {

/// Some channels of some images, in a tensor and staged.
struct Staging {
  const WindowPlan& plan;
  const WindowPlan::Side& side;
  const std::vector<WindowPlan::Run>& runs;
  int64_t images, tensorImageStride;
  int64_t channels, stagedChannelStride;

  /// Leaves the padding as it is.
  template <class T> void copyIn(T* staged, const T* tensor) const;
  template <class T> void copyOut(T* tensor, const T* staged) const;
  template <class T> void addOut(T* tensor, const T* staged) const;

  /// Walks the part of the tensor that the runs cover, for the first image.
  template <class T> Walk walk(const T* tensor) const {
    int64_t first = side.plane, end = 0;
    for (const WindowPlan::Run& run : runs) {
      first = smaller(first, run.tensorOffset);
      end = larger(end, run.tensorOffset + (run.rows - 1) * side.rowStride + (run.length - 1) * side.step + 1);
    }
    return Walk::over(tensor + first, channels, end - first, side.plane);
  }
};

} // namespace x::X_ISA
