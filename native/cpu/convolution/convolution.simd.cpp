// Checks a convolution's arguments, and chooses its algorithm.
#include "contracts/registry.h"
#include "cpu/convolution/depthwise.h"
#include "cpu/convolution/direct.h"
#include "cpu/convolution/one_by_one.h"
#include "cpu/convolution/winograd.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace x::X_ISA {
namespace {

template <class T> Convolution<T> direct(const Layer& layer) {
  return {layer.window, layer.images, layer.groups, layer.channels, layer.filters};
}

template <class T> void convolve(const Layer& layer, T* output, const T* input, const T* weight, const T* bias) {
  const Workload work = {layer.images, layer.groups, layer.channels, layer.filters, sizeof(T), lanes<T>};
  if constexpr (std::is_same_v<T, float>) {
    if (layer.channels == 1 && layer.filters == 1 && suitsDepthwise(layer.window))
      return convolveDepthwise(layer.window, layer.images, layer.groups, output, input, weight, bias);
    if (suitsWinograd(layer.window, layer.images, layer.channels, layer.filters))
      return convolveWinograd(layer.window, work, output, input, weight, bias);
  }
  if (suitsOneByOne(layer.window)) return convolveOneByOne(layer.window.inputPlane, work, output, input, weight, bias);
  direct<T>(layer).forward(output, input, weight, bias);
}

/// Without a stride, the input's gradient is itself a convolution, and a quicker one unless it is mostly padding.
std::optional<Layer> adjointOf(Layer layer) {
  Window& window = layer.window;
  for (int dim = 0; dim < window.rank; ++dim) {
    const int64_t padding = (window.taps[dim] - 1) * window.dilation[dim] - window.padding[dim];
    if (window.stride[dim] != 1 || padding < 0 || 2 * padding > window.output[dim]) return {};
    window.padding.values[dim] = padding;
  }
  std::swap(window.input, window.output);
  std::swap(window.inputPlane, window.outputPlane);
  std::swap(layer.channels, layer.filters);
  return layer;
}

template <class T> void propagate(const Layer& layer, T* result, const T* gradient, const T* weight) {
  const std::optional<Layer> adjoint = adjointOf(layer);
  if (!adjoint) return direct<T>(layer).inputGradient(result, gradient, weight);
  const int64_t taps = layer.window.tapCount, channels = layer.channels, filters = layer.filters;
  const Scratch<T> flipped(layer.groups * channels * filters * taps);
  parallelFor(layer.groups * channels, 2 * filters * taps, [&](int64_t begin, int64_t end) {
    T* next = &flipped[begin * filters * taps];
    for (int64_t row = begin; row < end; ++row) {
      const T* own = weight + (row / channels * filters * channels + row % channels) * taps;
      for (int64_t filter = 0; filter < filters; ++filter, own += channels * taps)
        for (int64_t tap = taps - 1; tap >= 0; --tap) *next++ = own[tap];
    }
  });
  convolve<T>(*adjoint, result, gradient, flipped.data(), nullptr);
}

void forward(const Output& out, const View& input, const View& weight, const std::optional<View>& bias,
             const Ints& stride, const Ints& padding, const Ints& dilation, int64_t groups) {
  const std::optional<Layer> layer = layerOf(input, weight, out, stride, padding, dilation, groups);
  visitFloat(out.dtype, [&]<class T>() {
    T* y = out.dense<T>();
    const T* biases = bias ? bias->flat<T>(out.size(1)) : nullptr;
    if (layer) return convolve<T>(*layer, y, input.dense<T>(), weight.dense<T>(), biases);
    for (int64_t at = 0; at < out.numel(); ++at) y[at] = biases ? biases[at / out.sizeFrom(2) % out.size(1)] : 0;
  });
}

void inputGradient(const Output& out, const View& gradient, const View& weight, const Ints& stride, const Ints& padding,
                   const Ints& dilation, int64_t groups) {
  const std::optional<Layer> layer = layerOf(out, weight, gradient, stride, padding, dilation, groups);
  visitFloat(out.dtype, [&]<class T>() {
    if (layer) propagate<T>(*layer, out.dense<T>(), gradient.dense<T>(), weight.dense<T>());
    else std::memset(out.dense<T>(), 0, out.numel() * sizeof(T));
  });
}

void weightGradient(const Output& out, const View& gradient, const View& input, const Ints& stride, const Ints& padding,
                    const Ints& dilation, int64_t groups) {
  const std::optional<Layer> layer = layerOf(input, out, gradient, stride, padding, dilation, groups);
  visitFloat(out.dtype, [&]<class T>() {
    if (layer) direct<T>(*layer).weightGradient(out.dense<T>(), gradient.dense<T>(), input.dense<T>());
    else std::memset(out.dense<T>(), 0, out.numel() * sizeof(T));
  });
}

} // namespace

X_KERNELS(convolution) {
  kernels.add<forward>("convolution");
  kernels.add<inputGradient>("convolutionInputGradient");
  kernels.add<weightGradient>("convolutionWeightGradient");
}

} // namespace x::X_ISA
