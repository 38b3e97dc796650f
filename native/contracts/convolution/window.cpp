#include "contracts/convolution/window.h"

#include <algorithm>

namespace x {

Window::Window(const View& inputView, const View& outputView, const Ints& taps, const Ints& stride, const Ints& padding,
               const Ints& dilation)
    : rank(inputView.ndim - 2), taps(taps), stride(stride), padding(padding), dilation(dilation) {
  require(rank >= 1 && outputView.ndim == inputView.ndim && outputView.shape[0] == inputView.shape[0],
          "expected [batch, channels, ...] on both sides");
  require(taps.count == rank && stride.count == rank && padding.count == rank && dilation.count == rank,
          "the window must have ", rank, " dimensions");
  input.count = output.count = rank;
  double count = 1;
  for (int dim = 0; dim < rank; ++dim) {
    input.values[dim] = inputView.shape[dim + 2];
    output.values[dim] = outputView.shape[dim + 2];
    require(std::min({taps[dim], stride[dim], dilation[dim], output[dim], padding[dim] + 1}) >= 1, "bad window");
    require(std::max({taps[dim], stride[dim], dilation[dim], padding[dim]}) <= INT32_MAX &&
                double(stride[dim]) * double(output[dim]) < 0x1p60,
            "the window, stride, dilation or padding is too large");
    count *= double(taps[dim]);
  }
  require(count <= 0x1p28, "the window is too large");
  tapCount = int64_t(count);
  inputPlane = inputView.sizeFrom(2);
  outputPlane = outputView.sizeFrom(2);
  require(count * double(outputPlane) * double(larger(inputView.shape[1], outputView.shape[1])) < 0x1p56,
          "the work is too large");
}

int64_t planesOf(const View& input, const View& output) {
  require(input.size(1) == output.size(1), "the channels differ");
  require(input.sizeFrom(2) > 0, "the input has an empty dimension");
  return input.size(0) * input.size(1);
}

} // namespace x
