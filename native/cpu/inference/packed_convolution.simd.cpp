// A convolution of channels-last images as one product: a row for each pixel of the batch, and a column for each
// filter. A dense layer is the case of a 1×1 window.
#include "cpu/inference/images.h"
#include "cpu/inference/panel_product.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace x::X_ISA {
namespace {

constexpr int64_t maxBlockRows = 264;
/// Fewer multiplications than this take less time than handing half of them to another thread.
constexpr int64_t sharedWork = 1 << 19;

/// How many blocks to cut the rows into. No cut changes the order of a sum.
int64_t countBlocks(int64_t rows, bool isByRows, int64_t panels, int64_t threads) {
  const int64_t most = ceilDiv(rows, panelRows);
  if (isByRows) return smaller(most, roundUp(ceilDiv(rows, 96), threads));
  int64_t blocks = ceilDiv(rows, maxBlockRows);
  while (blocks < rows / (2 * panelRows) && blocks * panels % threads != 0 && blocks * panels < 8 * threads) ++blocks;
  return blocks;
}

/// The input is already padded, and its pixels may lie at any strides.
void packedConvolution(const Output& out, const View& input, const View& packed, const Ints& kernelSize,
                       const Ints& strides, const Ints& dilations, const std::optional<View>& bias,
                       const std::optional<View>& residual, double low, double high, int64_t curve) {
  const ImageSizes to(out), from(input);
  const PerAxis window(kernelSize, 1), stride(strides, 1), dilation(dilations, 1);
  require(to.batch == from.batch && to.height <= from.height && to.width <= from.width &&
              double(to.height - 1) * double(stride.y) + double((window.y - 1) * dilation.y) < double(from.height) &&
              double(to.width - 1) * double(stride.x) + double((window.x - 1) * dilation.x) < double(from.width),
          "the windows reach outside the input");
  require(input.strides[3] == 1 || from.channels == 1, "the channels must lie side by side");
  const float* const pixels = input.strided<float>();
  float* const results = out.dense<float>();
  const int64_t depth = window.y * window.x * from.channels, rows = to.batch * to.height * to.width;
  const Panels panels(packed, depth, to.channels);
  const Epilogue epilogue(out, bias, residual, low, high, curve);

  const int64_t tapsInRun = dilation.x * input.strides[2] == from.channels ? window.x : 1;
  const int64_t runs = window.y * window.x / tapsInRun;
  const Scratch<int64_t> runOffsets(runs);
  for (int64_t run = 0, tap = 0; run < runs; ++run, tap += tapsInRun)
    runOffsets[run] = tap / window.x * dilation.y * input.strides[1] + tap % window.x * dilation.x * input.strides[2];

  const bool isShared = double(rows + 2) * double(depth * to.channels) >= sharedWork;
  // A thread keeps to its own rows, which its cache holds from the layer before, unless the weights are the larger
  // part.
  const bool isByRows = double(rows) * double(from.channels + to.channels) > double(depth * to.channels);
  const int64_t blocks = countBlocks(rows, isByRows, panels.count, isShared ? availableThreads() : 1);
  const int64_t tiles = ceilDiv(rows, panelRows);
  const int64_t panelsInTask = isByRows && blocks >= availableThreads() ? panels.count : 1;
  const int64_t tasksInBlock = panels.count / panelsInTask;
  const auto runTask = [&](int64_t task) {
    const int64_t block = task / tasksInBlock, first = tiles * block / blocks * panelRows;
    const int64_t count = smaller(rows, tiles * (block + 1) / blocks * panelRows) - first;
    const float* starts[maxBlockRows];
    int64_t x = first % to.width, y = first / to.width % to.height, image = first / to.width / to.height;
    for (int64_t row = 0; row < count; ++row) {
      starts[row] =
          pixels + image * input.strides[0] + y * stride.y * input.strides[1] + x * stride.x * input.strides[2];
      if (++x < to.width) continue;
      x = 0;
      if (++y == to.height) y = 0, ++image;
    }
    for (int64_t panel = task % tasksInBlock, end = panel + panelsInTask; panel < end; ++panel) {
      const PanelProduct product = {.runs = runs,
                                    .runOffsets = runOffsets.data(),
                                    .runLength = tapsInRun * from.channels,
                                    .weights = panels.weights + panel * depth * panels.width,
                                    .width = panels.width,
                                    .firstColumn = panel * panels.width,
                                    .columns = smaller(panels.width, to.channels - panel * panels.width),
                                    .out = results,
                                    .outStride = to.channels,
                                    .epilogue = epilogue};
      multiplyPanel(product, starts, first, count);
    }
  };
  if (isShared) return parallelTasks(blocks * tasksInBlock, runTask);
  for (int64_t task = 0; task < blocks * tasksInBlock; ++task) runTask(task);
}

/// Copies images with any strides into larger contiguous ones, with `padding` zeros before them and the rest after.
void padImages(const Output& out, const View& input, const Ints& padding) {
  const ImageSizes to(out), from(input);
  const PerAxis before(padding, 0);
  require(to.batch == from.batch && to.channels == from.channels && to.height >= before.y + from.height &&
              to.width >= before.x + from.width,
          "the images do not fit the result");
  const float* const pixels = input.strided<float>();
  float* const results = out.dense<float>();
  const int64_t channels = to.channels, pixelStride = input.strides[2], channelStride = input.strides[3];
  const auto clear = [&](float* start, int64_t count) {
    std::memset(start, 0, size_t(count * channels) * sizeof(float));
  };
  parallelFor(to.batch * to.height, to.width * channels, [&](int64_t begin, int64_t end) {
    for (int64_t line = begin; line < end; ++line) {
      const int64_t image = line / to.height, y = line % to.height - before.y;
      float* target = results + line * to.width * channels;
      if (y < 0 || y >= from.height) {
        clear(target, to.width);
        continue;
      }
      clear(target, before.x);
      target += before.x * channels;
      const float* source = pixels + image * input.strides[0] + y * input.strides[1];
      if (channelStride == 1 && pixelStride == channels) {
        std::memcpy(target, source, size_t(from.width * channels) * sizeof(float));
      } else {
        for (int64_t channel = 0; channel < channels; ++channel)
          for (int64_t x = 0; x < from.width; ++x)
            target[x * channels + channel] = source[x * pixelStride + channel * channelStride];
      }
      clear(target + from.width * channels, to.width - before.x - from.width);
    }
  });
}

} // namespace

X_KERNELS(packedConvolution) {
  kernels.add<packedConvolution>("packedConvolution");
  kernels.add<padImages>("padImages");
}

} // namespace x::X_ISA
