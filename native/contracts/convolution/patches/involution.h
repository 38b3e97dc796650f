// Involution: each output position has a filter of its own, which a group of consecutive channels shares.
// The filters are [images, groups · taps, rows, columns], and the input is padded already.
#pragma once

#include "contracts/contract.h"
#include "contracts/convolution/patches/patch_grid.h"

namespace x {

/// The three arrays of the product: each gradient is the same sum with another of them as its result.
enum class Role { Output, Input, Filters };

template <class T> struct Involution {
  PatchGrid grid;
  const T *outputs, *inputs, *filters;
  int64_t groupChannels;
};

/// Fills `out`. `first` and `second` are the other two of output, input and filters, in that order.
template <class Device, Role result>
void involution(const Output& out, const View& first, const View& second, const Ints& kernelSize, const Ints& stride,
                const Ints& dilation) {
  const View& output = result == Role::Output ? out : first;
  const View& input = result == Role::Input ? out : result == Role::Output ? first : second;
  const View& filters = result == Role::Filters ? out : second;
  const PatchGrid grid(input, output, kernelSize, stride, dilation);
  const int64_t groups = filters.size(1) / grid.taps;
  require(output.size(1) == grid.channels, "the channels differ");
  require(groups > 0 && grid.channels % groups == 0, "the groups do not divide the channels");
  visitFloat(out.dtype, [&]<class T>() {
    const Involution<T> arrays = {grid, output.dense<T>(), input.dense<T>(),
                                  filters.dense<T>({grid.images, groups * grid.taps, grid.rows, grid.columns}),
                                  grid.channels / groups};
    Device::template fill<result>(out.dense<T>(), grid.images * out.size(1), out.sizeFrom(2), arrays);
  });
}

template <class Device> void addInvolutionKernels(Registry& kernels) {
  kernels.add<involution<Device, Role::Output>>("involution");
  kernels.add<involution<Device, Role::Input>>("involutionInputGradient");
  kernels.add<involution<Device, Role::Filters>>("involutionFilterGradient");
}

} // namespace x
