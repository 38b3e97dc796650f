// Chooses the algorithm for each pass of a convolution.
#include "contracts/convolution/convolution.h"
#include "cpu/convolution/adjoint.h"
#include "cpu/convolution/channels_last/depthwise.h"
#include "cpu/convolution/depthwise.h"
#include "cpu/convolution/direct.h"
#include "cpu/convolution/unfolded/unfolded.h"
#include "cpu/convolution/unfolded/unfolding.h"
#include "cpu/convolution/winograd/winograd.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace x::X_ISA {
namespace {

template <class T> Convolution<T> direct(const Layer& layer) {
  return {layer.window, layer.images, layer.groups, layer.channels, layer.filters};
}

/// Unfolding copies the input once for each tap, which takes filters to pay for. A small map needs only a few, since
/// the direct way suits it badly, and a large one needs `filtersForLargeMaps`.
bool suitsUnfolding(const Layer& layer, int64_t filtersForLargeMaps) {
  const Window& window = layer.window;
  if (isPointwise(window) && window.outputPlane >= 128) return true;
  if (window.tapCount > 1024 || layer.channels < 8) return false;
  return layer.filters >= (window.tapCount == 1 ? 16 : window.outputPlane < 256 ? 32 : filtersForLargeMaps);
}

/// Whether the rows of a depthwise layer fill the lanes well enough to be read where they lie.
bool suitsDepthwiseRows(const Layer& layer) {
  if (layer.channels != 1 || layer.filters != 1 || !suitsDepthwise(layer.window)) return false;
  return !depthwise::suits(layer) || layer.window.output[1] >= 7;
}

/// Whether the input's gradient is quicker as a convolution, which it is unless that is mostly padding.
bool suitsAdjoint(const Layer& layer) {
  const Window& window = layer.window;
  const Ints padding = adjointOf(layer).window.padding;
  for (int dim = 0; dim < window.rank; ++dim)
    if (window.stride[dim] != 1 || padding[dim] < 0 || 2 * padding[dim] > window.output[dim]) return false;
  return true;
}

/// Writes the weight of the adjoint convolution.
template <class T> void flipWeight(const Layer& layer, T* flipped, const T* weight) {
  const int64_t taps = layer.window.tapCount, channels = layer.channels, filters = layer.filters;
  parallelFor(layer.groups * channels, 2 * filters * taps, [&](int64_t begin, int64_t end) {
    T* next = &flipped[begin * filters * taps];
    for (int64_t row = begin; row < end; ++row) {
      const T* own = weight + (row / channels * filters * channels + row % channels) * taps;
      for (int64_t filter = 0; filter < filters; ++filter, own += channels * taps)
        for (int64_t tap = taps - 1; tap >= 0; --tap) *next++ = own[tap];
    }
  });
}

struct Cpu {
  template <class T>
  static void forward(const Layer& layer, T* output, const T* input, const T* weight, const T* bias) {
    if constexpr (std::is_same_v<T, float>) {
      if (suitsDepthwiseRows(layer))
        return convolveDepthwise(layer.window, layer.images, layer.groups, output, input, weight, bias);
      if (depthwise::suits(layer)) return depthwise::forward(layer, output, input, weight, bias);
      if (winograd::suits(layer) && winograd::forward(layer, output, input, weight, bias)) return;
    }
    if (suitsUnfolding(layer, 128)) return unfolded::forward(layer, output, input, weight, bias);
    direct<T>(layer).forward(output, input, weight, bias);
  }

  template <class T> static void inputGradient(const Layer& layer, T* result, const T* gradient, const T* weight) {
    if constexpr (std::is_same_v<T, float>) {
      if (depthwise::suits(layer) && !(suitsDepthwiseRows(layer) && suitsAdjoint(layer)))
        return depthwise::inputGradient(layer, result, gradient, weight);
      if (winograd::suits(layer) && winograd::inputGradient(layer, result, gradient, weight)) return;
    }
    // With a stride the direct way has to add overlapping bands as well, so unfolding pays sooner.
    if (suitsUnfolding(layer, suitsAdjoint(layer) ? 128 : 32))
      return unfolded::inputGradient(layer, result, gradient, weight);
    if (!suitsAdjoint(layer)) return direct<T>(layer).inputGradient(result, gradient, weight);
    const Scratch<T> flipped(layer.groups * layer.channels * layer.filters * layer.window.tapCount);
    flipWeight(layer, flipped.data(), weight);
    forward<T>(adjointOf(layer), result, gradient, flipped.data(), nullptr);
  }

  template <class T> static void weightGradient(const Layer& layer, T* result, const T* gradient, const T* input) {
    if constexpr (std::is_same_v<T, float>) {
      if (depthwise::suits(layer)) return depthwise::weightGradient(layer, result, gradient, input);
      if (winograd::suits(layer) && winograd::weightGradient(layer, result, gradient, input)) return;
    }
    if (suitsUnfolding(layer, 64)) return unfolded::weightGradient(layer, result, gradient, input);
    direct<T>(layer).weightGradient(result, gradient, input);
  }

  template <class T> static void fillPlanes(T* out, int64_t count, int64_t plane, int64_t channels, const T* values) {
    for (int64_t at = 0; at < count; ++at) out[at] = values ? values[at / plane % channels] : T(0);
  }
};

} // namespace

X_KERNELS(convolution) { addConvolutionKernels<Cpu>(kernels); }

} // namespace x::X_ISA
