// Reductions among the threads of a warp or a block. Every thread of it must call them, and each gets the result.
#pragma once

#include "runtime/launch.h"

namespace x::gpu {

struct Plus {
  template <class T> X_INLINE T operator()(T a, T b) const { return a + b; }
};

template <class T, class Combine> __device__ T reduceWarp(T value, Combine combine) {
  X_UNROLL for (int flip = warpLanes / 2; flip > 0; flip /= 2) value =
      combine(value, __shfl_xor_sync(wholeWarp, value, flip));
  return value;
}

/// For a block of whole warps along x.
template <class T, class Combine> __device__ T reduceBlock(T value, Combine combine) {
  __shared__ T ofWarp[1024 / warpLanes];
  value = reduceWarp(value, combine);
  if (blockDim.x == warpLanes) return value;
  if (threadIdx.x % warpLanes == 0) ofWarp[threadIdx.x / warpLanes] = value;
  __syncthreads();
  value = ofWarp[0];
  for (unsigned warp = 1; warp < blockDim.x / warpLanes; ++warp) value = combine(value, ofWarp[warp]);
  // The next call writes the same slots.
  __syncthreads();
  return value;
}

/// The threads for a block that shares a line of `length` elements.
inline int threadsFor(int64_t length) {
  return int(smaller(roundUp(ceilDiv(larger(length, 1), 4), warpLanes), blockThreads));
}

} // namespace x::gpu
