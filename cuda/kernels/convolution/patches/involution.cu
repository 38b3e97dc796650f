// Involution and its gradients. Each thread gathers the terms of one result, so no sum needs atomics.
#include "contracts/convolution/patches/involution.h"

#include "kernels/reduction/sums.h"

namespace x::gpu {
namespace {

/// Channels and groups are counted through all images.
template <Role result, class T> struct Gather {
  Involution<T> arrays;
  T* results;
  int64_t planeSize;

  __device__ T output(int64_t channel, int64_t position) const {
    return arrays.outputs[channel * arrays.grid.positions + position];
  }
  __device__ T input(int64_t channel, int64_t offset) const {
    return arrays.inputs[channel * arrays.grid.plane + offset];
  }
  __device__ T filter(int64_t group, int64_t tap, int64_t position) const {
    return arrays.filters[(group * arrays.grid.taps + tap) * arrays.grid.positions + position];
  }

  __device__ void operator()(int64_t index) const {
    const PatchGrid& grid = arrays.grid;
    const int64_t plane = index / planeSize, at = index % planeSize;
    if constexpr (result == Role::Filters) {
      const int64_t first = plane / grid.taps * arrays.groupChannels, offset = grid.source(at, plane % grid.taps);
      results[index] = sumRange<T>(first, first + arrays.groupChannels, 1,
                                   [&](int64_t channel) { return output(channel, at) * input(channel, offset); });
    } else {
      const int64_t group = plane / arrays.groupChannels;
      results[index] = sumRange<T>(0, grid.taps, 1, [&](int64_t tap) {
        if (result == Role::Output) return input(plane, grid.source(at, tap)) * filter(group, tap, at);
        const int64_t position = grid.reader(at, tap);
        return position < 0 ? T(0) : output(plane, position) * filter(group, tap, position);
      });
    }
  }
};

struct Gpu {
  template <Role result, class T>
  static void fill(T* results, int64_t planes, int64_t planeSize, const Involution<T>& arrays) {
    forEach(planes * planeSize, Gather<result, T>{arrays, results, planeSize});
  }
};

} // namespace

X_KERNELS(involution) { addInvolutionKernels<Gpu>(kernels); }

} // namespace x::gpu
