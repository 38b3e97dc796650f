// For each term, outputs[tile][filter] = inputs[tile][channel] · weights[channel][filter].
#include <atomic>

#include "cpu/convolution/adjoint.h"
#include "cpu/convolution/winograd/tiles.h"
#include "cpu/convolution/winograd/weights.h"
#include "cpu/convolution/winograd/winograd.h"
#include "runtime/parallel.h"

namespace x::X_ISA::winograd {
namespace {

/// The tiles whose terms a thread keeps in its second-level cache.
constexpr int64_t blockTiles = 48;

/// One group of a layer.
class Forward {
public:
  Forward(const Layer& layer, float* output, const float* input, const Weight& weight, const float* bias)
      : layer(layer), output(output), input(input), bias(bias), weight(weight) {}

  bool run() {
    if (sharesWeights) transformAllWeights();
    // The cut leaves each sum's order alone. Each share of the filters transforms the inputs again.
    const int64_t shares = smaller(panels, ceilDiv(availableThreads(), tiling.blocks));
    const int64_t work = tiling.blockTiles * layer.channels * layer.filters / shares;
    parallelForCoarse(tiling.blocks * shares, work, [&](int64_t begin, int64_t end) {
      Workspace space(*this);
      for (int64_t task = begin; task < end; ++task) {
        const int64_t block = task / shares, share = task % shares;
        space.transforms.fromInputs(space.inputs, block, {input, layer.channels});
        for (int64_t panel = partStart(panels, shares, share); panel < partStart(panels, shares, share + 1); ++panel)
          convolvePanel(space, block, panel);
      }
    });
    return isFinite;
  }

private:
  struct Workspace {
    explicit Workspace(const Forward& pass)
        : transforms(pass.tiling),
          inputs(pass.tiling.blockTiles, pass.layer.channels, chunkWidth),
          outputs(pass.tiling.blockTiles, pass.width, pass.width),
          weights(pass.sharesWeights ? 0 : chunkWidth, pass.width, pass.width) {}

    TileTransforms transforms;
    const Terms inputs, outputs, weights;
  };

  void transformAllWeights() const {
    parallelTasks(panels * chunks, [&](int64_t item) {
      weight.transform(sharedWeights.at(0, item * width), item % chunks * chunkWidth, item / chunks * width);
    });
  }

  void convolvePanel(Workspace& space, int64_t block, int64_t panel) {
    const int64_t filter = panel * width, filters = smaller(width, layer.filters - filter);
    for (int64_t chunk = 0; chunk < chunks; ++chunk) {
      const int64_t channel = chunk * chunkWidth;
      const TermView weights =
          sharesWeights ? sharedWeights.at(0, (panel * chunks + chunk) * width) : space.weights.at(0, 0);
      if (!sharesWeights) weight.transform(weights, channel, filter);
      multiplyTerms({.out = space.outputs.at(0, 0),
                     .a = space.inputs.at(0, channel),
                     .b = weights,
                     .rows = tiling.tilesOf(block),
                     .columns = filters,
                     .depth = smaller(chunkWidth, layer.channels - channel),
                     .accumulate = chunk > 0});
    }
    const Channels<float> results = {output + filter * layer.window.outputPlane, filters};
    if (!space.transforms.toOutputs(results, block, space.outputs, bias ? bias + filter : nullptr)) isFinite = false;
  }

  const Layer& layer;
  float* const output;
  const float *const input, *const bias;
  const Weight weight;

  /// The weights' terms are four times their size. With few tiles, each is made just before its use and never leaves
  /// the cache.
  const bool sharesWeights = tileCount(layer) > larger(smaller(layer.filters, layer.channels), blockTiles);
  const Tiling tiling{layer, sharesWeights ? blockTiles : 2 * blockTiles};
  const int64_t width = smaller(panelWidth, roundUp(layer.filters, lanes<float>));
  const int64_t panels = ceilDiv(layer.filters, width), chunks = ceilDiv(layer.channels, chunkWidth);
  /// A block for each chunk of each panel, in the order of their use.
  const Terms sharedWeights{sharesWeights ? smaller(layer.channels, chunkWidth) : 0, panels* chunks* width, width};
  std::atomic<bool> isFinite = true;
};

bool convolve(const Layer& layer, float* output, const float* input, const float* weight, const float* bias,
              bool isAdjoint) {
  const int64_t channels = layer.channels, filters = layer.filters;
  for (int64_t group = 0; group < layer.groups; ++group) {
    const Weight own = {weight + group * filters * channels * tapCount, channels, filters, isAdjoint};
    Forward pass(layer, output + group * filters * layer.window.outputPlane,
                 input + group * channels * layer.window.inputPlane, own, bias ? bias + group * filters : nullptr);
    if (!pass.run()) return false;
  }
  return true;
}

} // namespace

bool suits(const Layer& layer) {
  const Window& window = layer.window;
  if (window.rank != 2 || smaller(layer.channels, layer.filters) < 12 || !fitsBand(window.input[1])) return false;
  for (int dim = 0; dim < 2; ++dim) {
    if (window.taps[dim] != 3 || window.stride[dim] != 1 || window.dilation[dim] != 1) return false;
    if (window.padding[dim] > 2 || window.output[dim] > window.input[dim] + 2) return false;
  }
  // In multiply-adds for each channel and filter. Transforming a weight costs about as much as four tiles.
  return termCount * (tileCount(layer) + 4) < 0.8 * tapCount * double(layer.images * window.outputPlane);
}

bool forward(const Layer& layer, float* output, const float* input, const float* weight, const float* bias) {
  return convolve(layer, output, input, weight, bias, false);
}

bool inputGradient(const Layer& layer, float* result, const float* gradient, const float* weight) {
  return convolve(adjointOf(layer), result, gradient, weight, nullptr, true);
}

} // namespace x::X_ISA::winograd
