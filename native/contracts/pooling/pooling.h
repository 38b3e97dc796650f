// Average and max pooling of any rank, and their gradients. A plane is one channel of one image.
#pragma once

#include "contracts/contract.h"
#include "contracts/convolution/window.h"

namespace x {

/// With `isGradient`, `source` is the gradient of the averages and `out` that of the input.
template <class Device, bool isGradient>
void averagePool(const Output& out, const View& source, const Ints& taps, const Ints& stride, const Ints& padding,
                 const Ints& dilation, bool countPadding) {
  const View &input = isGradient ? out : source, &output = isGradient ? source : out;
  const Window window(input, output, taps, stride, padding, dilation);
  const int64_t planes = planesOf(input, output);
  if (planes == 0) return;
  visitFloat(out.dtype, [&]<class T>() {
    Device::template average<isGradient>(window, planes, out.dense<T>(), source.dense<T>(), countPadding);
  });
}

/// `indices` gets the position of each winner in its plane.
template <class Device>
void maxPool(const Output& out, const Output& indices, const View& input, const Ints& taps, const Ints& stride,
             const Ints& padding, const Ints& dilation) {
  const Window window(input, out, taps, stride, padding, dilation);
  require(window.inputPlane <= INT32_MAX, "a channel can have at most ", INT32_MAX, " elements");
  const int64_t planes = planesOf(input, out);
  if (planes == 0) return;
  visitFloat(out.dtype, [&]<class T>() {
    Device::largest(window, planes, out.dense<T>(), indices.flat<int32_t>(out.numel()), input.dense<T>());
  });
}

/// For each of `planes` planes of `size` elements, `count` positions in it. The device checks those.
struct Winners {
  int64_t planes, size, count;
  const int32_t* positions;
};

template <class Device> void maxPoolGradient(const Output& out, const View& gradient, const View& indices) {
  require(out.size(0) == gradient.size(0), "the batches differ");
  const Winners winners = {planesOf(out, gradient), out.sizeFrom(2), gradient.sizeFrom(2),
                           indices.flat<int32_t>(gradient.numel())};
  visitFloat(out.dtype, [&]<class T>() { Device::returnToWinners(out.dense<T>(), gradient.dense<T>(), winners); });
}

template <class Device> void addPoolingKernels(Registry& kernels) {
  kernels.add<averagePool<Device, false>>("averagePool");
  kernels.add<averagePool<Device, true>>("averagePoolGradient");
  kernels.add<maxPool<Device>>("maxPool");
  kernels.add<maxPoolGradient<Device>>("maxPoolGradient");
}

} // namespace x
