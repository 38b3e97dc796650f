// Cuts the images of a batch into tiles, and moves blocks of those between tensors and their terms.
#pragma once

#include "contracts/convolution/convolution.h"
#include "cpu/convolution/channels_last/band.h"
#include "cpu/convolution/winograd/terms.h"

namespace x::X_ISA::winograd {

/// The rows of tiles of all the images, one after another, in nearly equal blocks.
struct Tiling {
  /// A block has about `wantedTiles` tiles, or one row of them if that is more.
  Tiling(const Layer& layer, int64_t wantedTiles);

  int64_t firstRow(int64_t block) const { return partStart(rows, blocks, block); }
  int64_t tilesOf(int64_t block) const { return (firstRow(block + 1) - firstRow(block)) * across; }

  const Layer& layer;
  /// The tiles of one image.
  const int64_t down, across;
  const int64_t rows, blocks;
  /// The most in a block.
  const int64_t blockRows, blockTiles;
};

/// The tiles of all the images.
int64_t tileCount(const Layer& layer);

/// Some consecutive channels of a tensor. `data` is the first one's plane in the first image.
template <class Element> struct Channels {
  Element* data;
  int64_t count;
};

/// One thread's means of transforming blocks. The terms have a row for each tile, and a column for each channel.
class TileTransforms {
public:
  explicit TileTransforms(const Tiling& tiling);

  void fromInputs(const Terms& terms, int64_t block, Channels<const float> input);
  void fromOutputs(const Terms& terms, int64_t block, Channels<const float> output);
  /// Returns whether all the outputs are finite. `bias` may be null.
  bool toOutputs(Channels<float> output, int64_t block, const Terms& terms, const float* bias);

private:
  const Tiling& tiling;
  Band inputs, outputs;
};

/// Tells whether all the vectors that it was shown were finite.
class FiniteCheck {
public:
  X_INLINE void add(V value) { zeros += value * 0; }
  bool holds() const { return sumLanes(zeros) == 0; }

private:
  V zeros = {};
};

} // namespace x::X_ISA::winograd
