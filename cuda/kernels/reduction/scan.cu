// Running sums and products along the middle of an [outer, length, inner] array.
#include "contracts/reduction/reducers.h"
#include "kernels/reduction/lines.h"

namespace x::gpu {
namespace {

/// Combines `carry` with the values of the block's threads up to this one, and then adds all of them to `carry`.
template <class Op, class T> __device__ T scanBlock(T value, T& carry) {
  __shared__ T ofWarp[blockThreads / warpLanes];
  const int lane = threadIdx.x % warpLanes, warp = threadIdx.x / warpLanes;
  X_UNROLL for (int distance = 1; distance < warpLanes; distance *= 2) {
    const T before = __shfl_up_sync(wholeWarp, value, distance);
    if (lane >= distance) value = Op::combine(before, value);
  }
  if (lane == warpLanes - 1) ofWarp[warp] = value;
  __syncthreads();
  for (int other = 0; other < int(blockDim.x) / warpLanes; ++other) {
    if (other == warp) value = Op::combine(carry, value);
    carry = Op::combine(carry, ofWarp[other]);
  }
  __syncthreads();
  return value;
}

/// A long line is cut into segments, each of which starts from the scanned totals of those before it.
template <class Op, class T> void scanLines(T* y, const T* x, Lines lines) {
  using Wide = std::conditional_t<std::is_integral_v<T>, T, double>;
  lines.perThread = lines.isShared() ? 16 : 256;
  const int64_t segments = lines.segments(), inner = lines.inner;
  const DeviceScratch<Wide> scratch(segments > 1 ? lines.outer * segments * inner : 0);
  Wide* totals = scratch.data();
  const Wide identity = Op::template identity<Wide>;
  if (segments > 1) {
    forLines(lines, [=] __device__(Line line) {
      Wide total = identity;
      for (int64_t step = line.first; step < line.length; step += line.threads)
        total = Op::combine(total, Wide(x[line.at(step)]));
      total = line.reduce(total, CombineWith<Op>());
      if (line.first == 0) totals[line.result] = total;
    });
    scanLines<Op, Wide>(totals, totals, {lines.outer, segments, inner});
  }
  forLines(lines, [=] __device__(Line line) {
    Wide carry = line.result / inner % segments == 0 ? identity : totals[line.result - inner];
    for (int64_t base = 0; base < line.length; base += line.threads) {
      const int64_t step = base + line.first;
      const Wide value = step < line.length ? Wide(x[line.at(step)]) : identity;
      const Wide total = line.threads == 1 ? carry = Op::combine(carry, value) : scanBlock<Op>(value, carry);
      if (step < line.length) y[line.at(step)] = T(total);
    }
  });
}

template <class Op> void scan(const Output& out, const View& input) {
  visitAccumulator(out.dtype,
                   [&]<class T>() { scanLines<Op>(out.dense<T>(), input.flat<T>(out.numel()), linesOf(out)); });
}

/// The product before each element times a sum over those after it. It divides by nothing, so zeros are fine.
template <class T> void propagateProducts(const Lines lines, T* result, const T* grad, const T* x) {
  const DeviceScratch<double> scratch(lines.outer * lines.length * lines.inner);
  double* after = scratch.data();
  forEach(lines.outer * lines.inner, [=] __device__(int64_t line) {
    const int64_t start = line / lines.inner * lines.length * lines.inner + line % lines.inner;
    const int64_t end = start + lines.length * lines.inner;
    double carried = 0, before = 1;
    for (int64_t at = end - lines.inner; at >= start; at -= lines.inner)
      carried = (after[at] = carried + grad[at]) * x[at];
    for (int64_t at = start; at < end; before *= x[at], at += lines.inner) result[at] = T(before * after[at]);
  });
}

void cumprodGradient(const Output& out, const View& gradient, const View& input) {
  visitFloat(out.dtype, [&]<class T>() {
    propagateProducts(linesOf(out), out.dense<T>(), gradient.flat<T>(out.numel()), input.flat<T>(out.numel()));
  });
}

} // namespace

X_KERNELS(scan) {
  kernels.add<scan<Sum>>("cumsum");
  kernels.add<scan<Product>>("cumprod");
  kernels.add<cumprodGradient>("cumprodGradient");
}

} // namespace x::gpu
