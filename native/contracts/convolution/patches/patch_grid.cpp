#include "contracts/convolution/patches/patch_grid.h"

namespace x {

PatchGrid::PatchGrid(const View& input, const View& output, const Ints& kernelSize, const Ints& stride,
                     const Ints& dilation) {
  require(input.ndim == 4 && output.ndim == 4, "expected tensors of 4 dimensions");
  require(input.size(0) == output.size(0), "the batches differ");
  require(input.size(1) > 0 && output.size(1) > 0, "expected at least one channel");
  require(kernelSize.count == 2 && stride.count == 2 && dilation.count == 2, "expected a window of 2 dimensions");
  for (int dim = 0; dim < 2; ++dim) {
    const int64_t count = output.size(dim + 2);
    require(count > 0 && kernelSize[dim] > 0 && stride[dim] > 0 && dilation[dim] > 0, "sizes must be positive");
    // In doubles, which cannot wrap around.
    const double last = double(count - 1) * double(stride[dim]) + double(kernelSize[dim] - 1) * double(dilation[dim]);
    require(last < double(input.size(dim + 2)), "the patches reach outside the input");
  }
  images = input.size(0), channels = input.size(1), plane = input.sizeFrom(2);
  rows = output.size(2), columns = output.size(3), positions = rows * columns;
  // With one row, the stride can be any number, and the product could wrap around.
  rowStep = smaller(stride[0], input.size(2)) * input.size(3), columnStep = stride[1];
  taps = kernelSize[0] * kernelSize[1], tapColumns = kernelSize[1];
  tapRowStep = dilation[0] * input.size(3), tapColumnStep = dilation[1];
}

} // namespace x
