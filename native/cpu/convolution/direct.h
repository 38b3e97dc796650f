// Convolution of any rank and its two gradients, on contiguous float or double arrays.
#pragma once

#include "cpu/convolution/staging.h"

namespace x::X_ISA {

template <class T> class Convolution {
public:
  /// `channels` and `filters` are those of one group. No size may be 0.
  Convolution(const Window& window, int64_t images, int64_t groups, int64_t channels, int64_t filters)
      : work{images, groups, channels, filters, sizeof(T), lanes<T>},
        plan(window, work),
        depth(channels * window.tapCount),
        batches(ceilDiv(images, plan.imagesAtOnce)) {}

  /// `bias` may be null.
  void forward(T* output, const T* input, const T* weight, const T* bias) const;
  void inputGradient(T* result, const T* gradient, const T* weight) const;
  void weightGradient(T* result, const T* gradient, const T* input) const;

private:
  /// One group of the images that are staged at once.
  struct Batch {
    int64_t group, images, inputOffset, outputOffset;
  };

  Batch batchOf(int64_t group, int64_t index) const;
  Staging inputOf(const WindowPlan::Band& band, const Batch& batch, int64_t channels, int64_t stagedStride) const;
  Staging outputOf(const WindowPlan::Band& band, const Batch& batch, int64_t filters, int64_t stagedStride) const;
  /// Where each element of a filter reads the staged input.
  void listOffsets(int64_t* offsets) const;
  /// The operations that one band of one batch costs, for `parallelFor`.
  int64_t bandWork() const { return (depth + 16) * (work.filters + 8) * plan.phaseStride / (2 * lanes<T>); }

  const Workload work;
  const WindowPlan plan;
  const int64_t depth, batches;
};

} // namespace x::X_ISA
