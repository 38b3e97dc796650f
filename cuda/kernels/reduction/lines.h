// Work along the middle of an [outer, length, inner] array. A long line of adjacent elements is shared by a block.
// Otherwise each thread takes a line, and its neighbours read the elements beside its own.
#pragma once

#include "kernels/reduction/cooperative.h"

namespace x::gpu {

/// A line, or a segment of one, and the threads that share it.
struct Line {
  /// Of its first element, and of its result in an [outer, segments, inner] array.
  int64_t start, result;
  int64_t length, stride;
  /// This thread takes the steps `first`, `first + threads`, and so on.
  int first, threads;

  __device__ int64_t at(int64_t step) const { return start + step * stride; }

  template <class T, class Combine> __device__ T reduce(T value, Combine combine) const {
    return threads == 1 ? value : reduceBlock(value, combine);
  }
};

struct Lines {
  int64_t outer, length, inner;
  /// 0 leaves lines whole. Otherwise a segment has this many elements for each of its threads.
  int64_t perThread = 0;

  bool isShared() const { return inner < 8 && length > 2 * warpLanes; }
  int64_t segmentLength() const {
    return perThread == 0 ? larger(length, 1) : perThread * (isShared() ? blockThreads : 1);
  }
  int64_t segments() const { return larger(1, ceilDiv(length, segmentLength())); }
};

inline Lines linesOf(const View& view) {
  require(view.ndim == 3, "expected [outer, length, inner]");
  view.requireContiguous();
  return {view.shape[0], view.shape[1], view.shape[2]};
}

template <class Body>
__global__ void __launch_bounds__(blockThreads, 1)
    lineKernel(Lines lines, int64_t segmentLength, int64_t segments, bool isShared, const __grid_constant__ Body body) {
  const int64_t teams = isShared ? gridDim.x : int64_t(gridDim.x) * blockDim.x;
  const int64_t own = isShared ? blockIdx.x : int64_t(blockIdx.x) * blockDim.x + threadIdx.x;
  for (int64_t result = own; result < lines.outer * segments * lines.inner; result += teams) {
    const int64_t first = result / lines.inner % segments * segmentLength, slab = result / lines.inner / segments;
    body(Line{(slab * lines.length + first) * lines.inner + result % lines.inner, result,
              smaller(segmentLength, lines.length - first), lines.inner, isShared ? int(threadIdx.x) : 0,
              isShared ? int(blockDim.x) : 1});
  }
}

/// Runs `[=] __device__(Line line) { ... }` on every thread of each line or segment.
template <class Body> void forLines(const Lines& lines, Body body) {
  const int64_t count = lines.outer * lines.segments() * lines.inner;
  if (count == 0) return;
  const int threads =
      lines.isShared() ? threadsFor(lines.length) : int(smaller(roundUp(count, warpLanes), blockThreads));
  launch(lineKernel<Body>, blocksFor(lines.isShared() ? count : ceilDiv(count, threads)), threads, lines,
         lines.segmentLength(), lines.segments(), lines.isShared(), body);
}

/// A reducer's `combine`, as an object.
template <class Op> struct CombineWith {
  template <class T> X_INLINE T operator()(T a, T b) const { return Op::combine(a, b); }
};

} // namespace x::gpu
