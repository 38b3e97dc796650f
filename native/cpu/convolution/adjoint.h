// Without a stride, the gradient of a convolution's input is itself a convolution.
#pragma once

#include <utility>

#include "contracts/convolution/convolution.h"

namespace x {

/// That convolution, for the weight with its filters and channels swapped and its taps reversed. Its padding is
/// negative where the layer's is wider than its window.
inline Layer adjointOf(Layer layer) {
  Window& window = layer.window;
  for (int dim = 0; dim < window.rank; ++dim)
    window.padding.values[dim] = (window.taps[dim] - 1) * window.dilation[dim] - window.padding[dim];
  std::swap(window.input, window.output);
  std::swap(window.inputPlane, window.outputPlane);
  std::swap(layer.channels, layer.filters);
  return layer;
}

} // namespace x
