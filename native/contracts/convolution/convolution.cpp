#include "contracts/convolution/convolution.h"

namespace x {

std::optional<Layer> layerOf(const View& input, const View& weight, const View& output, const Ints& stride,
                             const Ints& padding, const Ints& dilation, int64_t groups) {
  const int64_t filters = weight.size(0), channels = weight.size(1);
  require(groups >= 1 && filters % groups == 0 && input.size(1) % groups == 0 && input.size(1) / groups == channels &&
              output.size(1) == filters,
          "the channels do not fit");
  if (input.numel() == 0 || weight.numel() == 0 || output.numel() == 0) return {};
  Ints taps = {weight.ndim - 2, {}};
  for (int dim = 0; dim < taps.count; ++dim) taps.values[dim] = weight.shape[dim + 2];
  return Layer{{input, output, taps, stride, padding, dilation}, input.size(0), groups, channels, filters / groups};
}

} // namespace x
