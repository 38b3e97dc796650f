// The checked geometry of a convolution or a pooling, for every device.
#pragma once

#include <optional>

#include "contracts/view.h"

namespace x {

/// A window over the dimensions after [batch, channels]. The output's size implies the padding at the far end.
struct Window {
  Window(const View& input, const View& output, const Ints& taps, const Ints& stride, const Ints& padding,
         const Ints& dilation);

  int rank;
  Ints input, output, taps, stride, padding, dilation;
  int64_t inputPlane, outputPlane, tapCount;
};

/// A convolution.
struct Layer {
  Window window;
  /// `channels` and `filters` are those of one group.
  int64_t images, groups, channels, filters;
};

/// Nothing if one of the three tensors is empty.
std::optional<Layer> layerOf(const View& input, const View& weight, const View& output, const Ints& stride,
                             const Ints& padding, const Ints& dilation, int64_t groups);

/// The channels of all images of a pooling, after checking that both sides have the same.
int64_t planesOf(const View& input, const View& output);

} // namespace x
