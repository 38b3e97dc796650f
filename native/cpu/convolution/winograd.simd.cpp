// The 4×4 patches are the taps of a window with stride 2, so the usual staging puts neighbouring patches in
// neighbouring lanes, and the transforms are plain vector additions.
#include "cpu/convolution/winograd.h"

#include "cpu/elementwise/convert.h"
#include "cpu/product/register_tile.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace x::X_ISA {
namespace {

using V = Vec<float>;
constexpr int64_t width = tileColumns<float>, terms = 16;

Window patchesOf(Window window) {
  for (int dim = 0; dim < 2; ++dim) {
    window.taps.values[dim] = 4;
    window.stride.values[dim] = 2;
    window.output.values[dim] = ceilDiv(window.output[dim], 2);
  }
  window.tapCount = terms;
  window.outputPlane = window.output[0] * window.output[1];
  return window;
}

X_INLINE void spreadTaps(V (&to)[4], V a, V b, V c) {
  to[0] = a, to[1] = (a + c + b) * 0.5f, to[2] = (a + c - b) * 0.5f, to[3] = c;
}

/// Writes [group, filter, term, channel], with channels in the lanes.
void transformWeights(float* out, const float* weight, const Workload& work) {
  parallelFor(work.groups * work.filters, 16 * work.channels, [&](int64_t begin, int64_t end) {
    for (int64_t row = begin; row < end; ++row) {
      for (int64_t channel = 0; channel < work.channels; channel += lanes<float>) {
        const int64_t count = smaller(lanes<float>, work.channels - channel);
        V taps[9] = {}, columns[3][4];
        moveGrid({taps, lanes<float>, 1}, {const_cast<float*>(weight + (row * work.channels + channel) * 9), 1, 9},
                 DType::Float32, 9, count);
        X_UNROLL for (int j = 0; j < 3; ++j) spreadTaps(columns[j], taps[j], taps[3 + j], taps[6 + j]);
        X_UNROLL for (int i = 0; i < 4; ++i) {
          V line[4];
          spreadTaps(line, columns[0][i], columns[1][i], columns[2][i]);
          X_UNROLL for (int j = 0; j < 4; ++j) {
            storeFirst(out + (row * terms + 4 * i + j) * work.channels + channel, line[j], count);
          }
        }
      }
    }
  });
}

X_INLINE void mixInputs(V (&to)[4], V a, V b, V c, V d) { to[0] = a - c, to[1] = b + c, to[2] = c - b, to[3] = b - d; }

X_INLINE void transformPatches(float* out, int64_t termStride, const float* staged, const int64_t* taps) {
  V rows[4][4];
  X_UNROLL for (int i = 0; i < 4; ++i) {
    const auto at = [&](int j) { return load(staged + taps[4 * i + j]); };
    mixInputs(rows[i], at(0), at(1), at(2), at(3));
  }
  X_UNROLL for (int j = 0; j < 4; ++j) {
    V column[4];
    mixInputs(column, rows[0][j], rows[1][j], rows[2][j], rows[3][j]);
    X_UNROLL for (int i = 0; i < 4; ++i) store(out + (4 * i + j) * termStride, column[i]);
  }
}

/// Writes the patches' upper and lower output rows, `rowStride` apart, with the two columns of each interleaved.
X_INLINE void transformProducts(float* out, int64_t rowStride, const float* products, int64_t termStride, float bias) {
  V rows[2][4];
  X_UNROLL for (int j = 0; j < 4; ++j) {
    const auto at = [&](int i) { return load(products + (4 * i + j) * termStride); };
    rows[0][j] = at(0) + at(1) + at(2);
    rows[1][j] = at(1) - at(2) - at(3);
  }
  X_UNROLL for (int i = 0; i < 2; ++i) {
    const V left = rows[i][0] + rows[i][1] + rows[i][2] + bias, right = rows[i][1] - rows[i][2] - rows[i][3] + bias;
    store(out + i * rowStride, shuffle<zippedLane<lanes<float>, 0>>(left, right));
    store(out + i * rowStride + lanes<float>, shuffle<zippedLane<lanes<float>, lanes<float> / 2>>(left, right));
  }
}

/// One thread's working space, for one band of some images at a time.
class Workspace {
public:
  Workspace(const WindowPlan& plan, const Workload& work) : plan(plan), work(work) {
    for (int tap = 0; tap < terms; ++tap) tapOffsets[tap] = plan.offsetOf(plan.taps[tap]);
  }

  /// From `staged` to `results`.
  void convolve(int64_t positions, const float* weights, const float* bias, Walk read, Walk written) {
    // Where the patches of a row fill whole vectors, the gaps between the rows are left out.
    const bool skipsGaps = plan.output.rowStride % lanes<float> == 0;
    const int64_t runStride = skipsGaps ? plan.rowStride : positions;
    const int64_t perRun = ceilDiv(skipsGaps ? plan.output.rowStride : positions, lanes<float>);
    const int64_t vectors = ceilDiv(positions, runStride) * perRun, blocks = ceilDiv(vectors, tileVectors);
    const int64_t strips = ceilDiv(work.filters, tileRows);
    Lookahead next(blocks * strips * terms, read, written);
    for (int64_t block = 0; block < blocks; ++block) {
      int64_t starts[tileVectors], count = 0;
      for (int64_t at = partStart(vectors, blocks, block); at < partStart(vectors, blocks, block + 1); ++at)
        starts[count++] = at / perRun * runStride + at % perRun * lanes<float>;
      for (int64_t channel = 0; channel < work.channels; ++channel)
        for (int64_t at = 0; at < count; ++at)
          transformPatches(&patches[channel * width + at * lanes<float>], patchStride,
                           &staged[channel * plan.channelStride + starts[at]], tapOffsets);
      // A strip's products are turned into outputs while they are in the first-level cache.
      for (int64_t strip = 0; strip < strips; ++strip) {
        const int64_t first = partStart(work.filters, strips, strip),
                      rows = partStart(work.filters, strips, strip + 1) - first;
        for (int64_t term = 0; term < terms; ++term) {
          TileProduct<float> tile = {work.channels,
                                     weights + (first * terms + term) * work.channels,
                                     terms * work.channels,
                                     1,
                                     &patches[term * patchStride],
                                     nullptr,
                                     &products[term * productStride],
                                     width};
          tile.upcoming = next.step();
          multiplyTile(tile, rows, count * lanes<float>);
        }
        for (int64_t row = 0; row < rows; ++row)
          for (int64_t at = 0; at < count; ++at)
            transformProducts(&results[2 * ((first + row) * resultStride + starts[at])], resultStride,
                              &products[row * width + at * lanes<float>], productStride, bias ? bias[first + row] : 0);
      }
    }
  }

  /// Copies the rows of `results` that belong to the output.
  void unstage(float* output, const Window& window, const WindowPlan::Band& band, int64_t images) const {
    const WindowPlan::Run& run = band.outputRuns[0];
    const int64_t columns = window.output[1], top = 2 * (run.tensorOffset / run.length);
    for (int64_t image = 0; image < images; ++image, output += work.groups * work.filters * window.outputPlane) {
      for (int64_t half = 0; half < 2 * work.filters; ++half) {
        const int64_t row = top + half % 2;
        moveGrid({output + half / 2 * window.outputPlane + row * columns, 2 * columns, 1},
                 {&results[half * resultStride + 2 * image * plan.imageStride], 2 * plan.rowStride, 1}, DType::Float32,
                 smaller(run.rows, ceilDiv(window.output[0] - row, 2)), columns);
      }
    }
  }

  const WindowPlan& plan;
  const Workload& work;
  const Scratch<float> staged{work.channels * plan.channelStride + lanes<float>};

private:
  static constexpr int64_t productStride = spreadStride(tileRows * width);
  const int64_t patchStride = spreadStride(work.channels * width), resultStride = spreadStride(2 * plan.phaseStride);
  const Scratch<float> patches{terms * patchStride}, products{terms * productStride},
      results{2 * work.filters * resultStride};
  int64_t tapOffsets[terms];
};

} // namespace

bool suitsWinograd(const Window& window, int64_t images, int64_t channels, int64_t filters) {
  bool suits = window.rank == 2 && channels >= 16 && filters >= 16 && images * window.outputPlane >= 1024;
  for (int dim = 0; dim < 2 && suits; ++dim)
    suits = window.taps[dim] == 3 && window.stride[dim] == 1 && window.dilation[dim] == 1 && window.output[dim] >= 6 &&
            window.padding[dim] <= 2;
  return suits;
}

void convolveWinograd(const Window& window, const Workload& work, float* output, const float* input,
                      const float* weight, const float* bias) {
  const WindowPlan plan(patchesOf(window), work);
  const int64_t groupSize = work.filters * terms * work.channels;
  const Scratch<float> weights(work.groups * groupSize);
  transformWeights(weights.data(), weight, work);
  const int64_t perBand = work.groups * ceilDiv(work.images, plan.imagesAtOnce);
  const auto imageOf = [&](int64_t item) { return item % perBand / work.groups * plan.imagesAtOnce; };
  const auto slabOf = [&](int64_t item) { return imageOf(item) * work.groups + item % work.groups; };
  const auto inputOf = [&](int64_t item) { return input + slabOf(item) * work.channels * window.inputPlane; };
  const auto stagingOf = [&](int64_t item) {
    return Staging{plan,
                   plan.input,
                   plan.bands[item / perBand].inputRuns,
                   smaller(plan.imagesAtOnce, work.images - imageOf(item)),
                   work.groups * work.channels * window.inputPlane,
                   work.channels,
                   plan.channelStride};
  };
  parallelForCoarse(perBand * int64_t(plan.bands.size()), taskWork, [&](int64_t begin, int64_t end) {
    Workspace space(plan, work);
    for (int64_t item = begin; item < end; ++item) {
      const WindowPlan::Band& band = plan.bands[item / perBand];
      const Staging staging = stagingOf(item);
      const int64_t group = item % work.groups;
      if (item == begin || item % perBand == 0) space.staged.fill(0);
      staging.copyIn(space.staged.data(), inputOf(item));
      float* results = output + slabOf(item) * work.filters * window.outputPlane;
      const WindowPlan::Run& run = band.outputRuns[0];
      const int64_t columns = window.output[1], top = 2 * (run.tensorOffset / run.length);
      const Walk written =
          Walk::over(results + top * columns, work.filters, 2 * run.rows * columns, window.outputPlane);
      space.convolve(plan.positions(band, staging.images), &weights[group * groupSize],
                     bias ? bias + group * work.filters : nullptr,
                     item + 1 < end ? stagingOf(item + 1).walk(inputOf(item + 1)) : Walk(), written);
      space.unstage(results, window, band, staging.images);
    }
  });
}

} // namespace x::X_ISA
