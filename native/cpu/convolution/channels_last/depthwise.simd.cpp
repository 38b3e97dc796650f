#include "cpu/convolution/channels_last/depthwise.h"

#include "cpu/convolution/channels_last/band.h"
#include "cpu/convolution/channels_last/stencil.h"
#include "cpu/convolution/partial_sums.h"

namespace x::X_ISA::depthwise {
namespace {

using V = Vec<float>;
constexpr int64_t maxTaps = 31 * 31;
/// Both bands stay in the first-level cache.
constexpr int64_t bandPixels = 16384 / vectorBytes;

/// The two bands of a stencil.
struct Bands {
  explicit Bands(const Stencil& stencil)
      : stencil(stencil),
        source({.imageRows = stencil.down.sourceSize,
                .imageColumns = stencil.across.sourceSize,
                .rows = stencil.down.extent(stencil.bandRows),
                .columns = stencil.pitch,
                .leftPadding = stencil.across.padding}),
        target({.imageRows = stencil.down.targetSize,
                .imageColumns = stencil.across.targetSize,
                .rows = stencil.bandRows,
                .columns = 0}) {}

  /// Loads each band of the source's planes, and calls `body(rows, ahead)` to load or store those of the target.
  void forEach(const float* planes, int64_t channels, auto body) {
    for (int64_t top = 0; top < stencil.down.targetSize; top += stencil.bandRows) {
      const int64_t rows = smaller(stencil.bandRows, stencil.down.targetSize - top);
      source.moveTo(stencil.sourceTop(top), source.shape.rows);
      target.moveTo(top, rows);
      // What comes next is the band below, or the top of the next vector of channels.
      const auto ahead = [&](const Band& band, int64_t first, int64_t next) {
        const bool isLast = top + rows == stencil.down.targetSize;
        return ((isLast ? lanes<float> * band.shape.imageRows : next) - larger(first, 0)) * band.shape.imageColumns;
      };
      source.load(planes, channels, ahead(source, stencil.sourceTop(top), stencil.sourceTop(top + rows)));
      body(rows, ahead(target, top, top + rows));
    }
  }

  const Stencil& stencil;
  Band source, target;
};

void applyPhase(V* target, const V* source, const Stencil::Phase& phase, int64_t pixels, const V* weights, V bias) {
  constexpr int together = Stencil::together;
  for (int64_t first = 0; first < pixels; first += together) {
    V sums[together];
    const V* corners[together];
    X_UNROLL for (int at = 0; at < together; ++at) {
      sums[at] = bias;
      corners[at] = source + phase.sources[first + at];
    }
    for (const Stencil::Tap tap : phase.taps) {
      const V weight = weights[tap.index];
      X_UNROLL for (int at = 0; at < together; ++at) sums[at] += weight * corners[at][tap.offset];
    }
    X_UNROLL for (int at = 0; at < together; ++at) if (first + at < pixels) target[phase.targets[first + at]] =
        sums[at];
  }
}

void applyStencil(const Layer& layer, bool isAdjoint, float* target, const float* source, const float* weight,
                  const float* bias) {
  const Window& window = layer.window;
  const Stencil stencil(window, isAdjoint, bandPixels);
  const int64_t sourcePlane = isAdjoint ? window.outputPlane : window.inputPlane;
  const int64_t targetPlane = isAdjoint ? window.inputPlane : window.outputPlane;
  const int64_t vectors = ceilDiv(layer.groups, lanes<float>), taps = window.tapCount;
  const Scratch<V> weights(vectors * taps);
  for (int64_t channel = 0; channel < layer.groups; channel += lanes<float>) {
    const LaneRows<const float> rows = {weight + channel * taps, smaller(lanes<float>, layer.groups - channel), taps};
    rowsToLanes(&weights[channel / lanes<float> * taps], rows, taps);
  }
  parallelForCoarse(layer.images * vectors, 2 * window.outputPlane * taps, [&](int64_t begin, int64_t end) {
    Bands bands(stencil);
    for (int64_t item = begin; item < end; ++item) {
      const int64_t channel = item % vectors * lanes<float>, plane = item / vectors * layer.groups + channel;
      const int64_t count = smaller(lanes<float>, layer.groups - channel);
      const V shift = bias ? loadFirst(bias + channel, count) : V{};
      bands.forEach(source + plane * sourcePlane, count, [&](int64_t rows, int64_t ahead) {
        for (const Stencil::Phase& phase : stencil.phases) {
          applyPhase(bands.target.at(0, 0), bands.source.at(0, 0), phase, stencil.pixelsOf(phase, rows),
                     &weights[item % vectors * taps], shift);
        }
        bands.target.store(target + plane * targetPlane, count, ahead);
      });
    }
  });
}

/// Adds to the sums of `count` taps from `first`.
template <int count>
void correlateTaps(V* totals, const Bands& bands, const Stencil::Phase& phase, int64_t first, int64_t pixels) {
  V sums[count] = {};
  const V* shifted[count];
  X_UNROLL for (int tap = 0; tap < count; ++tap) shifted[tap] = bands.source.at(0, phase.taps[first + tap].offset);
  const V* const gradients = bands.target.at(0, 0);
  const int32_t* const sources = phase.sources.data();
  for (int64_t pixel = 0; pixel < pixels; ++pixel) {
    X_UNROLL for (int tap = 0; tap < count; ++tap) sums[tap] += gradients[pixel] * shifted[tap][sources[pixel]];
  }
  X_UNROLL for (int tap = 0; tap < count; ++tap) totals[first + tap] += sums[tap];
}

template <int... index>
void correlate(V* totals, const Bands& bands, int64_t rows, std::integer_sequence<int, index...>) {
  static constexpr decltype(&correlateTaps<1>) byCount[] = {correlateTaps<index + 1>...};
  const Stencil::Phase& phase = bands.stencil.phases[0];
  const int64_t taps = int64_t(phase.taps.size()), passes = ceilDiv(taps, sizeof...(index));
  for (int64_t pass = 0; pass < passes; ++pass) {
    const int64_t first = taps * pass / passes, count = taps * (pass + 1) / passes - first;
    byCount[count - 1](totals, bands, phase, first, rows * phase.columns);
  }
}

} // namespace

bool suits(const Layer& layer) {
  const Window& window = layer.window;
  if (window.rank != 2 || layer.channels != 1 || layer.filters != 1 || 2 * layer.groups < lanes<float>) return false;
  for (int dim = 0; dim < 2; ++dim) {
    const int64_t margin = (window.taps[dim] - 1) * window.dilation[dim] + window.padding[dim];
    if (window.stride[dim] > 4 || margin > 64) return false;
  }
  return window.tapCount <= maxTaps && fitsBand(larger(window.input[1], window.output[1]));
}

void forward(const Layer& layer, float* output, const float* input, const float* weight, const float* bias) {
  applyStencil(layer, false, output, input, weight, bias);
}

void inputGradient(const Layer& layer, float* result, const float* gradient, const float* weight) {
  applyStencil(layer, true, result, gradient, weight, nullptr);
}

void weightGradient(const Layer& layer, float* result, const float* gradient, const float* input) {
  const Window& window = layer.window;
  const Stencil stencil(window, false, bandPixels);
  const int64_t vectors = ceilDiv(layer.groups, lanes<float>), taps = window.tapCount;
  const PartialSums<float> sums(result, layer.groups * taps, layer.images, ceilDiv(32, vectors));
  const int64_t work = 2 * window.outputPlane * taps * (layer.images / sums.parts);
  parallelForCoarse(sums.parts * vectors, work, [&](int64_t begin, int64_t end) {
    Bands bands(stencil);
    const Scratch<V> totals(taps);
    for (int64_t item = begin; item < end; ++item) {
      const int64_t part = item / vectors, channel = item % vectors * lanes<float>;
      const int64_t count = smaller(lanes<float>, layer.groups - channel);
      totals.fill(V{});
      for (int64_t image = sums.firstTerm(part); image < sums.firstTerm(part + 1); ++image) {
        const int64_t plane = image * layer.groups + channel;
        bands.forEach(input + plane * window.inputPlane, count, [&](int64_t rows, int64_t ahead) {
          bands.target.load(gradient + plane * window.outputPlane, count, ahead);
          correlate(totals.data(), bands, rows, std::make_integer_sequence<int, 10>());
        });
      }
      lanesToRows({sums.of(part) + channel * taps, count, taps}, totals.data(), taps, false);
    }
  });
  sums.addUp();
}

} // namespace x::X_ISA::depthwise
