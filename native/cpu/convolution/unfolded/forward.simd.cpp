// The forward pass is output = weight · unfold(input), and the input's gradient is fold(weightᵀ · gradient). So both
// unfold a source into panels, multiply, and fold the product into a target, and on one side that is only a copy.
#include <numeric>

#include "cpu/convolution/unfolded/pixel_blocks.h"
#include "cpu/convolution/unfolded/unfolded.h"
#include "cpu/convolution/window_plan.h"
#include "cpu/product/gemm_panels.h"
#include "runtime/scratch.h"

namespace x::X_ISA::unfolded {
namespace {

/// The channels of a group on one side of the product.
struct Side {
  int64_t channels, taps, plane;
  /// Whether the window slides over it.
  bool isInput;
};

template <class T> class Pass {
public:
  Pass(const Layer& layer, bool isAdjoint, T* targets, const T* sources, const T* weight, const T* bias)
      : layer(layer),
        source(isAdjoint ? outputSide() : inputSide()),
        target(isAdjoint ? inputSide() : outputSide()),
        targets(targets),
        sources(sources),
        weight(weight),
        bias(bias) {}

  void run() const {
    // Where windows overlap in the target, one task takes all the blocks of an image.
    const int64_t together = overlaps ? blocks.perSet : 1, items = layer.groups * blocks.count / together;
    // Each share of the target's channels unfolds the source again. The cut leaves each sum's order alone.
    const int64_t threads = availableThreads(),
                  evenShares = items >= 4 * threads ? 1 : threads / std::gcd(items, threads);
    const int64_t shares = smaller(evenShares, ceilDiv(target.channels, stripChannels));
    const int64_t work = layer.channels * layer.window.tapCount * layer.filters / shares * together * blocks.widest / 8;
    parallelForCoarse(items * shares, work, [&](int64_t begin, int64_t end) {
      Workspace space(*this);
      for (int64_t task = begin; task < end; ++task) {
        const int64_t share = task % shares, group = task / shares % layer.groups;
        const int64_t firstBlock = task / shares / layer.groups * together;
        const Share own = {group, partStart(target.channels, shares, share),
                           partStart(target.channels, shares, share + 1)};
        if (overlaps) clear(own, firstBlock / together);
        for (int64_t block = firstBlock; block < firstBlock + together; ++block)
          multiplyBlock(space, own, blocks[block]);
      }
    });
  }

private:
  static constexpr int64_t width = tileColumns<T>;

  /// Some of the target's channels in one group.
  struct Share {
    int64_t group, begin, end;
  };

  struct Workspace {
    explicit Workspace(const Pass& pass)
        : source(pass.unfoldingOf(pass.source, {width, pass.chunkChannels * pass.source.taps * width + lanes<T>})),
          target(pass.unfoldingOf(pass.target, {spreadStride(pass.blocks.widest)})),
          panels(ceilDiv(pass.blocks.widest, width) * source.layout.panelStride),
          sums(pass.stripChannels * target.taps * target.layout.width + lanes<T>) {}

    Unfolding<T> source, target;
    const Scratch<T> panels, sums;
  };

  Side inputSide() const { return {layer.channels, layer.window.tapCount, layer.window.inputPlane, true}; }
  Side outputSide() const { return {layer.filters, 1, layer.window.outputPlane, false}; }

  Unfolding<T> unfoldingOf(const Side& side, typename Unfolding<T>::Layout layout) const {
    if (side.isInput) return {layer.window, layer.groups * side.channels, layout};
    return {side.plane, layer.groups * side.channels, layout};
  }

  void clear(Share share, int64_t set) const {
    for (int64_t image = blocks.firstImage(set); image < blocks.firstImage(set + 1); ++image) {
      T* const first = targets + ((image * layer.groups + share.group) * target.channels + share.begin) * target.plane;
      std::memset(first, 0, (share.end - share.begin) * target.plane * sizeof(T));
    }
  }

  void multiplyBlock(Workspace& space, Share share, PixelBlock block) const {
    space.source.moveTo(block);
    space.target.moveTo(block);
    const int64_t filterSize = layer.channels * layer.window.tapCount, inPlace = space.target.offsetInPlace();
    const Matrix<T> filters = {weight + share.group * layer.filters * filterSize, filterSize, 1};
    const Matrix<T> weights = source.isInput ? filters : filters.transposed();
    for (int64_t first = 0; first < source.channels; first += chunkChannels) {
      const int64_t chunk = smaller(chunkChannels, source.channels - first);
      space.source.unfold(space.panels.data(), sources + (share.group * source.channels + first) * source.plane, chunk);
      for (int64_t channel = share.begin; channel < share.end; channel += stripChannels) {
        const int64_t count = smaller(stripChannels, share.end - channel),
                      index = share.group * target.channels + channel;
        T* const planes = targets + index * target.plane;
        const Product<T> product = {.rows = count * target.taps,
                                    .columns = block.count,
                                    .depth = chunk * source.taps,
                                    .a = weights.from(channel * target.taps, first * source.taps),
                                    .b = {},
                                    .out = inPlace < 0 ? space.sums.data() : planes + inPlace,
                                    .outStride = inPlace < 0 ? space.target.layout.width : target.plane,
                                    .accumulate = inPlace >= 0 && first > 0,
                                    .rowBias = bias && first == 0 ? bias + index : nullptr};
        multiplyPanels(product, space.panels.data(), space.source.layout.panelStride,
                       (share.end - channel - count) * target.taps);
        if (inPlace < 0) space.target.fold(planes, space.sums.data(), count, overlaps || first > 0);
      }
    }
  }

  const Layer& layer;
  const Side source, target;
  T* const targets;
  const T *const sources, *const weight, *const bias;

  const bool overlaps = target.isInput && !isPointwise(layer.window);
  /// The source's channels that are unfolded at once, and the target's that are folded at once.
  const int64_t chunkChannels =
      ceilDiv(source.channels, ceilDiv(source.channels, larger(1, maxDepth<T> / source.taps)));
  const int64_t stripChannels = target.taps == 1 ? 8 * tileRows : roundUp(ceilDiv(8 * tileRows, target.taps), 2);
  const int64_t panelsInCache = packedBytes / (chunkChannels * source.taps * width * int64_t(sizeof(T)));
  const PixelBlocks blocks{layer, smaller(larger(panelsInCache, 2) * width, 1024), width};
};

} // namespace

template <class T> void forward(const Layer& layer, T* output, const T* input, const T* weight, const T* bias) {
  Pass<T>(layer, false, output, input, weight, bias).run();
}

template <class T> void inputGradient(const Layer& layer, T* result, const T* gradient, const T* weight) {
  Pass<T>(layer, true, result, gradient, weight, nullptr).run();
}

template void forward(const Layer&, float*, const float*, const float*, const float*);
template void forward(const Layer&, double*, const double*, const double*, const double*);
template void inputGradient(const Layer&, float*, const float*, const float*);
template void inputGradient(const Layer&, double*, const double*, const double*);

} // namespace x::X_ISA::unfolded
