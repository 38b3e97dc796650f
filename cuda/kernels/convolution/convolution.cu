// Convolution and its gradients as implicit matrix products: patches are gathered straight into shared memory.
#include "contracts/convolution/convolution.h"

#include "kernels/convolution/window_walk.h"
#include "kernels/product/tiled_product.h"

namespace x::gpu {
namespace {

/// Offsets in the three tensors. A `place` counts the positions of all images.
struct Geometry : Layer {
  __device__ int64_t inputAt(int64_t group, int64_t channel, int64_t image, int64_t position) const {
    return ((image * groups + group) * channels + channel) * window.inputPlane + position;
  }
  __device__ int64_t outputAt(int64_t group, int64_t filter, int64_t image, int64_t position) const {
    return ((image * groups + group) * filters + filter) * window.outputPlane + position;
  }
  /// The input that element `k` of a filter meets at a place of the output.
  template <class T> __device__ T patch(const T* input, int64_t group, int64_t k, int64_t place) const {
    const int64_t source = sourceOf(window, place % window.outputPlane, k % window.tapCount);
    return source < 0 ? T(0) : input[inputAt(group, k / window.tapCount, place / window.outputPlane, source)];
  }
  X_INLINE int64_t filterSize() const { return channels * window.tapCount; }
};

template <class T> struct Forward {
  Geometry layer;
  T* output;
  const T *input, *weight, *bias;

  __device__ T left(int64_t group, int64_t filter, int64_t k) const {
    return weight[(group * layer.filters + filter) * layer.filterSize() + k];
  }
  __device__ T right(int64_t group, int64_t k, int64_t place) const { return layer.patch(input, group, k, place); }
  __device__ void store(int64_t group, int64_t filter, int64_t place, T sum) const {
    const int64_t plane = layer.window.outputPlane;
    output[layer.outputAt(group, filter, place / plane, place % plane)] =
        bias ? sum + bias[group * layer.filters + filter] : sum;
  }
};

template <class T> struct InputGradient {
  Geometry layer;
  T* result;
  const T *gradient, *weight;

  __device__ T left(int64_t group, int64_t channel, int64_t k) const {
    const int64_t taps = layer.window.tapCount;
    return weight[(group * layer.filters + k / taps) * layer.filterSize() + channel * taps + k % taps];
  }
  __device__ T right(int64_t group, int64_t k, int64_t place) const {
    const int64_t taps = layer.window.tapCount, plane = layer.window.inputPlane,
                  reader = readerOf(layer.window, place % plane, k % taps);
    return reader < 0 ? T(0) : gradient[layer.outputAt(group, k / taps, place / plane, reader)];
  }
  __device__ void store(int64_t group, int64_t channel, int64_t place, T sum) const {
    result[layer.inputAt(group, channel, place / layer.window.inputPlane, place % layer.window.inputPlane)] = sum;
  }
};

/// A batch is one group's sum over one part of the places.
template <class T> struct WeightGradient {
  Geometry layer;
  T* partials;
  const T *gradient, *input;
  int64_t places, partLength;

  __device__ T left(int64_t batch, int64_t filter, int64_t k) const {
    const int64_t place = batch / layer.groups * partLength + k, plane = layer.window.outputPlane;
    return place < places ? gradient[layer.outputAt(batch % layer.groups, filter, place / plane, place % plane)] : T(0);
  }
  __device__ T right(int64_t batch, int64_t k, int64_t element) const {
    const int64_t place = batch / layer.groups * partLength + k;
    return place < places ? layer.patch(input, batch % layer.groups, element, place) : T(0);
  }
  __device__ void store(int64_t batch, int64_t filter, int64_t element, T sum) const {
    partials[(batch * layer.filters + filter) * layer.filterSize() + element] = sum;
  }
};

template <class T> void sumWeightGradient(const Geometry& layer, T* result, const T* gradient, const T* input) {
  // A filter has few elements and the sum is long, so the sum is cut to give the device enough blocks.
  const int64_t size = layer.groups * layer.filters * layer.filterSize(),
                places = layer.images * layer.window.outputPlane;
  const int64_t parts = smaller(ceilDiv(places, 512), larger(1, (1 << 22) / size)), partLength = ceilDiv(places, parts);
  const DeviceScratch<T> scratch(parts * size);
  T* partials = scratch.data();
  tiledProduct<T>({parts * layer.groups, layer.filters, layer.filterSize(), partLength, true, true},
                  WeightGradient<T>{layer, partials, gradient, input, places, partLength});
  forEach(size, [=] __device__(int64_t at) {
    T sum = 0;
    for (int64_t part = 0; part < parts; ++part) sum += partials[part * size + at];
    result[at] = sum;
  });
}

struct Gpu {
  template <class T>
  static void forward(const Layer& layer, T* output, const T* input, const T* weight, const T* bias) {
    const Window& window = layer.window;
    const ProductShape shape = {.batches = layer.groups,
                                .rows = layer.filters,
                                .columns = layer.images * window.outputPlane,
                                .depth = layer.channels * window.tapCount,
                                .isLeftAlongDepth = true,
                                .isRightAlongDepth = false};
    tiledProduct<T>(shape, Forward<T>{{layer}, output, input, weight, bias});
  }

  template <class T> static void inputGradient(const Layer& layer, T* result, const T* gradient, const T* weight) {
    const Window& window = layer.window;
    const ProductShape shape = {.batches = layer.groups,
                                .rows = layer.channels,
                                .columns = layer.images * window.inputPlane,
                                .depth = layer.filters * window.tapCount,
                                .isLeftAlongDepth = true,
                                .isRightAlongDepth = false};
    tiledProduct<T>(shape, InputGradient<T>{{layer}, result, gradient, weight});
  }

  template <class T> static void weightGradient(const Layer& layer, T* result, const T* gradient, const T* input) {
    sumWeightGradient<T>({layer}, result, gradient, input);
  }

  template <class T> static void fillPlanes(T* out, int64_t count, int64_t plane, int64_t channels, const T* values) {
    forEach(count, [=] __device__(int64_t at) { out[at] = values ? values[at / plane % channels] : T(0); });
  }
};

} // namespace

X_KERNELS(convolution) { addConvolutionKernels<Gpu>(kernels); }

} // namespace x::gpu
