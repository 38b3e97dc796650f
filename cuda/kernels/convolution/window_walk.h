// Between the positions of a window's input and of its output, in any number of dimensions.
#pragma once

#include "contracts/convolution/window.h"
#include "runtime/launch.h"

namespace x::gpu {

/// The input position that a tap of an output position reads, or -1 in the padding.
__device__ inline int64_t sourceOf(const Window& window, int64_t position, int64_t tap) {
  int64_t source = 0, pitch = 1;
  X_ROLLED for (int dim = window.rank - 1; dim >= 0; --dim) {
    const int64_t at = position % window.output[dim] * window.stride[dim] - window.padding[dim] +
                       tap % window.taps[dim] * window.dilation[dim];
    if (at < 0 || at >= window.input[dim]) return -1;
    source += at * pitch;
    pitch *= window.input[dim], position /= window.output[dim], tap /= window.taps[dim];
  }
  return source;
}

/// The output position that reads an input position through a tap, or -1 if none does.
__device__ inline int64_t readerOf(const Window& window, int64_t position, int64_t tap) {
  int64_t reader = 0, pitch = 1;
  X_ROLLED for (int dim = window.rank - 1; dim >= 0; --dim) {
    const int64_t corner =
        position % window.input[dim] + window.padding[dim] - tap % window.taps[dim] * window.dilation[dim];
    const int64_t at = corner / window.stride[dim];
    if (corner < 0 || at * window.stride[dim] != corner || at >= window.output[dim]) return -1;
    reader += at * pitch;
    pitch *= window.output[dim], position /= window.input[dim], tap /= window.taps[dim];
  }
  return reader;
}

} // namespace x::gpu
