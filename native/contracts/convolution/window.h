// The checked geometry of a convolution or a pooling, for every device.
#pragma once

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

/// The channels of all images of a pooling, after checking that both sides have the same.
int64_t planesOf(const View& input, const View& output);

} // namespace x
