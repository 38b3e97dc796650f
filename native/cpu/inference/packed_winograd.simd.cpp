// A 3×3 convolution of channels-last images by Winograd's method, on weights that were transformed beforehand. Each
// point is one product, with a row for each tile of the batch.
#include "cpu/inference/images.h"
#include "cpu/inference/panel_product.h"
#include "cpu/inference/winograd_transforms.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace x::X_ISA {
namespace {

constexpr int vector = lanes<float>;
constexpr int64_t maxBlockTiles = 66;

struct Layer {
  ImageSizes to, from;
  PerAxis padding;
  const float* pixels;
  float* results;
  Panels panels;
  Epilogue epilogue;
};

/// For tiles of `side` × `side` results.
template <int side> class TiledLayer : Layer {
public:
  explicit TiledLayer(const Layer& layer) : Layer(layer) {}

  void run() const {
    const int64_t threads = availableThreads(), tiles = to.batch * tilesDown * tilesAcross;
    // While the weights fit a cache, each thread takes its own tiles through all steps. Larger ones are read only
    // once for many tiles, and each thread takes its own panels.
    const int64_t weightBytes = points * from.channels * to.channels * int64_t(sizeof(float));
    const int64_t blockTiles = weightBytes <= 1 << 20 ? 18 : weightBytes <= 4 << 20 ? 30 : maxBlockTiles;
    const bool isByTiles = panels.count < threads || tiles >= 2 * threads * blockTiles;
    const int64_t blocks =
        smaller(tiles, isByTiles ? roundUp(ceilDiv(tiles, blockTiles), threads) : ceilDiv(tiles, maxBlockTiles));
    const auto runBlock = [&](int64_t block) {
      const int64_t first = tiles * block / blocks, count = tiles * (block + 1) / blocks - first;
      const int64_t pointStride = spaced(count * depth);
      const Scratch<float> inputs(points * pointStride);
      parallelTasks(count,
                    [&](int64_t tile) { transformInput(first + tile, inputs.data() + tile * depth, pointStride); });
      parallelTasks(panels.count, [&](int64_t panel) { multiply(inputs.data(), pointStride, first, count, panel); });
    };
    if (isByTiles) return parallelTasks(blocks, runBlock);
    for (int64_t block = 0; block < blocks; ++block) runBlock(block);
  }

private:
  using Axis = WinogradAxis<side>;
  static constexpr int span = side + 2, points = span * span;

  struct Corner {
    int64_t image, y, x;
  };

  /// An odd number of cache lines, so that the points of a tile do not compete for one set of the cache.
  static int64_t spaced(int64_t floats) { return (ceilDiv(floats, 16) | 1) * 16; }

  Corner cornerOf(int64_t tile) const {
    return {tile / tilesAcross / tilesDown, tile / tilesAcross % tilesDown * side, tile % tilesAcross * side};
  }

  void transformInput(int64_t tile, float* target, int64_t pointStride) const {
    const Corner corner = cornerOf(tile);
    const int64_t top = corner.y - padding.y, left = corner.x - padding.x;
    const int64_t start = from.at(corner.image, top, left), channels = from.channels, line = from.width * channels;
    const float* const source = pixels;
    const auto transform = [&](auto isInside) {
      forVectors<float>(channels, [&](int64_t channel, auto count) {
        Vec<float> half[span][span];
        X_UNROLL for (int x = 0; x < span; ++x) {
          Vec<float> column[span], mixed[span];
          X_UNROLL for (int y = 0; y < span; ++y) column[y] =
              isInside(y, x) ? loadFirst(source + (start + y * line + x * channels + channel), count) : Vec<float>{};
          Axis::toPoints(column, mixed);
          X_UNROLL for (int y = 0; y < span; ++y) half[y][x] = mixed[y];
        }
        X_UNROLL for (int y = 0; y < span; ++y) {
          Vec<float> mixed[span];
          Axis::toPoints(half[y], mixed);
          X_UNROLL for (int x = 0; x < span; ++x) store(target + (y * span + x) * pointStride + channel, mixed[x]);
        }
      });
    };
    const uint64_t height = from.height, width = from.width;
    if (top >= 0 && left >= 0 && top + span <= from.height && left + span <= from.width)
      transform([](int, int) { return true; });
    else transform([=](int y, int x) { return uint64_t(top + y) < height && uint64_t(left + x) < width; });
  }

  /// The results of one panel's filters on `count` tiles.
  void multiply(const float* inputs, int64_t inputStride, int64_t first, int64_t count, int64_t panel) const {
    const int64_t width = panels.width, sumStride = spaced(count * width), noOffset = 0;
    const int64_t filters = smaller(width, to.channels - panel * width);
    const Scratch<float> sums(points * sumStride);
    const Epilogue plain;
    const float* rows[maxBlockTiles];
    for (int64_t point = 0; point < points; ++point) {
      for (int64_t tile = 0; tile < count; ++tile) rows[tile] = inputs + point * inputStride + tile * depth;
      const PanelProduct product = {.runs = 1,
                                    .runOffsets = &noOffset,
                                    .runLength = from.channels,
                                    .weights = panels.weights + (panel * points + point) * from.channels * width,
                                    .width = width,
                                    .firstColumn = 0,
                                    .columns = roundUp(filters, vector),
                                    .out = sums.data() + point * sumStride,
                                    .outStride = width,
                                    .epilogue = plain};
      multiplyPanel(product, rows, 0, count);
    }
    for (int64_t tile = 0; tile < count; ++tile)
      transformOutput(first + tile, sums.data() + tile * width, sumStride, panel * width, filters);
  }

  void transformOutput(int64_t tile, const float* sums, int64_t pointStride, int64_t firstFilter,
                       int64_t filters) const {
    const Corner corner = cornerOf(tile);
    const int64_t height = smaller(side, to.height - corner.y), width = smaller(side, to.width - corner.x);
    const int64_t start = to.at(corner.image, corner.y, corner.x) + firstFilter;
    const int64_t channels = to.channels, line = to.width * channels;
    const Epilogue last = epilogue;
    float* const out = results;
    forVectors<float>(filters, [&](int64_t filter, auto count) {
      Vec<float> half[side][span];
      X_UNROLL for (int x = 0; x < span; ++x) {
        Vec<float> column[span], mixed[side];
        X_UNROLL for (int y = 0; y < span; ++y) column[y] = load(sums + (y * span + x) * pointStride + filter);
        Axis::fromPoints(column, mixed);
        X_UNROLL for (int y = 0; y < side; ++y) half[y][x] = mixed[y];
      }
      const Vec<float> bias = last.biasAt(firstFilter + filter, count);
      X_UNROLL for (int y = 0; y < side; ++y) {
        Vec<float> mixed[side];
        Axis::fromPoints(half[y], mixed);
        X_UNROLL for (int x = 0; x < side; ++x) {
          if (y < height && x < width)
            last.finish(out, start + y * line + x * channels + filter, mixed[x] + bias, count);
        }
      }
    });
    if (!last.curve) return;
    for (int64_t y = 0; y < height; ++y)
      for (int64_t x = 0; x < width; ++x) last.applyCurve(out + start + y * line + x * channels, filters);
  }

  const int64_t tilesDown = ceilDiv(to.height, side), tilesAcross = ceilDiv(to.width, side);
  /// The room for the channels of one tile at one point.
  const int64_t depth = roundUp(from.channels, vector);
};

/// The weights are [panels, points, channels, width], with 16 points for tiles of 2×2 and 36 for 4×4.
void winogradConvolution(const Output& out, const View& input, const View& packed, const Ints& padding,
                         const std::optional<View>& bias, const std::optional<View>& residual, double low, double high,
                         int64_t curve) {
  const ImageSizes to(out), from(input);
  const int64_t points = packed.size(1);
  require(points == 16 || points == 36, "expected weights at 16 or 36 points, got ", points);
  require(to.batch == from.batch, "the batch sizes differ");
  const Layer layer = {.to = to,
                       .from = from,
                       .padding = PerAxis(padding, 0),
                       .pixels = input.dense<float>(),
                       .results = out.dense<float>(),
                       .panels = Panels(packed, points * from.channels, to.channels),
                       .epilogue = Epilogue(out, bias, residual, low, high, curve)};
  if (points == 16) TiledLayer<2>(layer).run();
  else TiledLayer<4>(layer).run();
}

} // namespace

X_KERNELS(packedWinograd) { kernels.add<winogradConvolution>("winogradConvolution"); }

} // namespace x::X_ISA
