// Convolution of any rank and its two gradients, on contiguous tensors. When a sum has no terms, the result comes from
// `Device::fillPlanes(out, count, plane, channels, values)`, which gives each channel its value, or 0 if those are
// null.
#pragma once

#include "contracts/contract.h"
#include "contracts/convolution/window.h"

namespace x {

/// The checked sizes of a convolution, none of which is 0.
struct Layer {
  Window window;
  /// `channels` and `filters` are those of one group.
  int64_t images, groups, channels, filters;
};

/// Nothing if one of the three tensors is empty.
std::optional<Layer> layerOf(const View& input, const View& weight, const View& output, const Ints& stride,
                             const Ints& padding, const Ints& dilation, int64_t groups);

/// Convolves [images, channels, …] with [filters, channels of a group, …], and adds a bias for each filter.
template <class Device>
void convolution(const Output& out, const View& input, const View& weight, const std::optional<View>& bias,
                 const Ints& stride, const Ints& padding, const Ints& dilation, int64_t groups) {
  const std::optional<Layer> layer = layerOf(input, weight, out, stride, padding, dilation, groups);
  visitFloat(out.dtype, [&]<class T>() {
    T* result = out.dense<T>();
    const T* biases = optionalVector<T>(bias, out.size(1));
    if (layer) Device::forward(*layer, result, input.dense<T>(), weight.dense<T>(), biases);
    else Device::template fillPlanes<T>(result, out.numel(), out.sizeFrom(2), out.size(1), biases);
  });
}

/// The gradient of the input, from that of the output.
template <class Device>
void convolutionInputGradient(const Output& out, const View& gradient, const View& weight, const Ints& stride,
                              const Ints& padding, const Ints& dilation, int64_t groups) {
  const std::optional<Layer> layer = layerOf(out, weight, gradient, stride, padding, dilation, groups);
  visitFloat(out.dtype, [&]<class T>() {
    T* result = out.dense<T>();
    if (layer) Device::inputGradient(*layer, result, gradient.dense<T>(), weight.dense<T>());
    else Device::template fillPlanes<T>(result, out.numel(), 1, 1, nullptr);
  });
}

/// The gradient of the weight, from that of the output.
template <class Device>
void convolutionWeightGradient(const Output& out, const View& gradient, const View& input, const Ints& stride,
                               const Ints& padding, const Ints& dilation, int64_t groups) {
  const std::optional<Layer> layer = layerOf(input, out, gradient, stride, padding, dilation, groups);
  visitFloat(out.dtype, [&]<class T>() {
    T* result = out.dense<T>();
    if (layer) Device::weightGradient(*layer, result, gradient.dense<T>(), input.dense<T>());
    else Device::template fillPlanes<T>(result, out.numel(), 1, 1, nullptr);
  });
}

/// Adds the three passes.
template <class Device> void addConvolutionKernels(Registry& kernels) {
  kernels.add<convolution<Device>>("convolution");
  kernels.add<convolutionInputGradient<Device>>("convolutionInputGradient");
  kernels.add<convolutionWeightGradient<Device>>("convolutionWeightGradient");
}

} // namespace x
