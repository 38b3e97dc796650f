// Chooses the algorithm for each pass of a convolution.
#include "contracts/convolution/convolution.h"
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

struct Cpu {
  template <class T>
  static void forward(const Layer& layer, T* output, const T* input, const T* weight, const T* bias) {
    convolve(layer, output, input, weight, bias);
  }

  template <class T> static void inputGradient(const Layer& layer, T* result, const T* gradient, const T* weight) {
    propagate(layer, result, gradient, weight);
  }

  template <class T> static void weightGradient(const Layer& layer, T* result, const T* gradient, const T* input) {
    direct<T>(layer).weightGradient(result, gradient, input);
  }

  template <class T> static void fillPlanes(T* out, int64_t count, int64_t plane, int64_t channels, const T* values) {
    for (int64_t at = 0; at < count; ++at) out[at] = values ? values[at / plane % channels] : T(0);
  }
};

} // namespace

X_KERNELS(convolution) { addConvolutionKernels<Cpu>(kernels); }

} // namespace x::X_ISA
