// Cuts the output pixels of a batch into the blocks that are unfolded at once.
#pragma once

#include "contracts/convolution/convolution.h"
#include "cpu/convolution/unfolded/unfolding.h"
#include "cpu/product/register_tile.h"

namespace x::X_ISA {

/// The batch is cut into sets of whole images. A set is either one block, or one image in several blocks.
class PixelBlocks {
public:
  /// A block has at most `limit` pixels. Inside an image, it starts at a multiple of `unit`, which divides the limit.
  PixelBlocks(const Layer& layer, int64_t limit, int64_t unit)
      : images(layer.images),
        plane(layer.window.outputPlane),
        unit(unit),
        sets(ceilDiv(images, larger(1, limit / plane))),
        perSet(ceilDiv(plane, limit)),
        count(sets * perSet),
        widest(perSet == 1 ? ceilDiv(images, sets) * plane : ceilDiv(ceilDiv(plane, unit), perSet) * unit) {}

  int64_t firstImage(int64_t set) const { return partStart(images, sets, set); }

  PixelBlock operator[](int64_t index) const { return {start(index), start(index + 1) - start(index)}; }

private:
  int64_t start(int64_t index) const {
    return firstImage(index / perSet) * plane + partStart(ceilDiv(plane, unit), perSet, index % perSet) * unit;
  }

  const int64_t images, plane, unit;

public:
  const int64_t sets, perSet, count;
  /// The most pixels in a block.
  const int64_t widest;
};

} // namespace x::X_ISA
