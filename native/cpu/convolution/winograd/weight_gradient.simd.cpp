// For each term, weights[channel][filter] = inputs[tile][channel]ᵀ · outputs[tile][filter].
#include <atomic>

#include "cpu/convolution/partial_sums.h"
#include "cpu/convolution/winograd/tiles.h"
#include "cpu/convolution/winograd/winograd.h"

namespace x::X_ISA::winograd {
namespace {

/// Enough tiles for their products to outweigh turning the terms into taps, which each block does.
constexpr int64_t blockTiles = 96;
/// The channels whose products are turned into taps while they are in cache.
constexpr int64_t stripRows = 16;

/// Writes the taps of `channels` rows and one vector of columns. Returns whether they are finite.
[[gnu::flatten]] bool restoreTaps(LaneRows<float> filters, TermView terms, int64_t channels, bool accumulate) {
  V values[stripRows * tapCount];
  FiniteCheck check;
  for (V* own = values; own != values + channels * tapCount; own += tapCount, terms.data += terms.rowStride) {
    V total = {};
    transformSquare<patchSide, 3, termsToTaps>([&](int i, int j) { return terms.read(i, j); },
                                               [&](int i, int j, V tap) { total += own[3 * i + j] = tap; });
    check.add(total);
  }
  lanesToRows(filters, values, channels * tapCount, accumulate);
  return check.holds();
}

/// One thread's means of summing over blocks of tiles, for some filters of one group.
class Workspace {
public:
  Workspace(const Tiling& tiling, int64_t filters)
      : tiling(tiling),
        layer(tiling.layer),
        transforms(tiling),
        inputs(tiling.blockTiles, layer.channels, stripRows),
        outputs(tiling.blockTiles, smaller(filters, panelWidth), panelWidth),
        products(stripRows, smaller(filters, panelWidth), panelWidth) {}

  /// Adds one block's sums to `result`, or sets it to them. Returns whether they are finite.
  bool sumBlock(float* result, int64_t block, Channels<const float> gradient, const float* input, bool accumulate) {
    const int64_t stride = layer.channels * tapCount;
    bool isFinite = true;
    transforms.fromInputs(inputs, block, {input, layer.channels});
    for (int64_t filter = 0; filter < gradient.count; filter += panelWidth) {
      const int64_t filters = smaller(panelWidth, gradient.count - filter);
      transforms.fromOutputs(outputs, block, {gradient.data + filter * layer.window.outputPlane, filters});
      for (int64_t channel = 0; channel < layer.channels; channel += stripRows) {
        const int64_t channels = smaller(stripRows, layer.channels - channel);
        multiplyTerms({.out = products.at(0, 0),
                       .a = inputs.at(0, channel),
                       .b = outputs.at(0, 0),
                       .rows = channels,
                       .columns = filters,
                       .depth = tiling.tilesOf(block),
                       .transposesA = true});
        for (int64_t column = 0; column < filters; column += lanes<float>) {
          float* const first = result + (filter + column) * stride + channel * tapCount;
          isFinite &= restoreTaps({first, smaller(lanes<float>, filters - column), stride}, products.at(0, column),
                                  channels, accumulate);
        }
      }
    }
    return isFinite;
  }

private:
  const Tiling& tiling;
  const Layer& layer;
  TileTransforms transforms;
  const Terms inputs, outputs, products;
};

} // namespace

bool weightGradient(const Layer& layer, float* result, const float* gradient, const float* input) {
  const Tiling tiling(layer, blockTiles);
  const int64_t filterSize = layer.channels * tapCount, vectors = ceilDiv(layer.filters, lanes<float>);
  const PartialSums<float> sums(result, layer.groups * layer.filters * filterSize, tiling.blocks, 16);
  // Each share of the filters transforms the inputs again. This cut leaves each sum's order alone.
  const int64_t shares = smaller(vectors, ceilDiv(availableThreads(), layer.groups * sums.parts));
  std::atomic<bool> isFinite = true;
  parallelForCoarse(sums.parts * layer.groups * shares, taskWork, [&](int64_t begin, int64_t end) {
    Workspace space(tiling, ceilDiv(vectors, shares) * lanes<float>);
    for (int64_t task = begin; task < end; ++task) {
      const int64_t share = task % shares, group = task / shares % layer.groups, part = task / shares / layer.groups;
      const int64_t first = partStart(vectors, shares, share) * lanes<float>, filter = group * layer.filters + first;
      const int64_t count = smaller(layer.filters, partStart(vectors, shares, share + 1) * lanes<float>) - first;
      const Channels<const float> filters = {gradient + filter * layer.window.outputPlane, count};
      const float* const channels = input + group * layer.channels * layer.window.inputPlane;
      for (int64_t block = sums.firstTerm(part); block < sums.firstTerm(part + 1); ++block) {
        if (!space.sumBlock(sums.of(part) + filter * filterSize, block, filters, channels,
                            block > sums.firstTerm(part)))
          isFinite = false;
      }
    }
  });
  sums.addUp();
  return isFinite;
}

} // namespace x::X_ISA::winograd
