// The windows that keep channels apart, on channels-last images: depthwise convolution and max pooling.
#include "cpu/inference/epilogue.h"
#include "cpu/inference/images.h"
#include "runtime/parallel.h"

namespace x::X_ISA {
namespace {

using V = Vec<float>;

struct Windows {
  ImageSizes to, from;
  PerAxis size, stride, padding, dilation;
  const float* pixels;
  float* results;

  Windows(const Output& out, const View& input, const Ints& kernelSize, const Ints& strides, const Ints& paddings,
          const Ints& dilations)
      : to(out),
        from(input),
        size(kernelSize, 1),
        stride(strides, 1),
        padding(paddings, 0),
        dilation(dilations, 1),
        pixels(input.dense<float>()),
        results(out.dense<float>()) {
    require(to.batch == from.batch && to.channels == from.channels, "the input does not fit the result");
  }

  /// Calls `body(image, y)` for each line of the result.
  template <class Body> void forLines(Body body) const {
    const int64_t work = to.width * to.channels * smaller(size.y * size.x, 64) / 2;
    parallelFor(to.batch * to.height, work, [&](int64_t begin, int64_t end) {
      for (int64_t line = begin; line < end; ++line) body(line / to.height, line % to.height);
    });
  }

  /// The taps along one axis that fall inside the input, for a window that starts at `first`.
  static std::pair<int64_t, int64_t> tapsInside(int64_t first, int64_t taps, int64_t step, int64_t length) {
    if (step == 1) return {larger(0, -first), smaller(taps, length - first)};
    return {ceilDiv(larger(0, -first), step), smaller(taps, ceilDiv(larger(0, length - first), step))};
  }

  /// Folds each window of a line, for a vector of channels at a time, over its taps inside the input.
  template <class Start, class Fold, class Finish>
  X_INLINE void foldLine(int64_t image, int64_t y, Start start, Fold fold, Finish finish) const {
    const int64_t top = y * stride.y - padding.y;
    const auto down = tapsInside(top, size.y, dilation.y, from.height);
    const int64_t rowStep = dilation.y * from.width * from.channels, columnStep = dilation.x * from.channels;
    for (int64_t x = 0; x < to.width; ++x) {
      const int64_t left = x * stride.x - padding.x, corner = from.at(image, top, left), target = to.at(image, y, x);
      const auto across = tapsInside(left, size.x, dilation.x, from.width);
      forVectors<float>(to.channels, [&](int64_t channel, auto count) {
        V value = start(channel, count);
        for (int64_t row = down.first; row < down.second; ++row) {
          for (int64_t column = across.first; column < across.second; ++column) {
            const V input = loadFirst(pixels + (corner + row * rowStep + column * columnStep + channel), count);
            value = fold(value, input, (row * size.x + column) * to.channels + channel, count);
          }
        }
        finish(target + channel, value, count);
      });
    }
  }
};

/// One line of a 3×3 layer. The weights stay in registers, and the window slides, so each input is loaded once.
template <int stride>
void slideLine(const Windows& windows, const float* weights, const Epilogue epilogue, int64_t image, int64_t y) {
  static constexpr float zeros[lanes<float>] = {};
  const int64_t channels = windows.to.channels, width = windows.to.width,
                top = y * windows.stride.y - windows.padding.y;
  const uint64_t inputWidth = windows.from.width;
  float* const results = windows.results;
  forVectors<float>(channels, [&](int64_t channel, auto count) {
    V taps[3][3], window[3][3];
    const float* lines[3];
    int64_t steps[3];
    X_UNROLL for (int row = 0; row < 3; ++row) {
      const bool isInside = uint64_t(top + row) < uint64_t(windows.from.height);
      lines[row] = isInside ? windows.pixels + windows.from.at(image, top + row, 0) + channel : zeros;
      steps[row] = isInside ? channels : 0;
      X_UNROLL for (int column = 0; column < 3; ++column) taps[row][column] =
          loadFirst(weights + (row * 3 + column) * channels + channel, count);
    }
    int64_t next = -windows.padding.x;
    const auto loadColumn = [&](int column) __attribute__((always_inline)) {
      if (uint64_t(next) < inputWidth) {
        X_UNROLL for (int row = 0; row < 3; ++row) window[row][column] =
            loadFirst(lines[row] + next * steps[row], count);
      } else {
        X_UNROLL for (int row = 0; row < 3; ++row) window[row][column] = V{};
      }
      ++next;
    };
    X_UNROLL for (int column = 0; column < 3 - stride; ++column) loadColumn(column);
    const V bias = epilogue.biasAt(channel, count);
    for (int64_t x = 0, at = windows.to.at(image, y, 0) + channel; x < width; ++x, at += channels) {
      X_UNROLL for (int column = 3 - stride; column < 3; ++column) loadColumn(column);
      V sums[3];
      X_UNROLL for (int row = 0; row < 3; ++row) {
        sums[row] = row == 0 ? bias + window[0][0] * taps[0][0] : window[row][0] * taps[row][0];
        X_UNROLL for (int column = 1; column < 3; ++column) sums[row] += window[row][column] * taps[row][column];
        X_UNROLL for (int column = 0; column < 3 - stride; ++column) window[row][column] = window[row][column + stride];
      }
      epilogue.finish(results, at, sums[0] + sums[1] + sums[2], count);
    }
  });
}

/// The weights are [height, width, channels].
void depthwiseConvolution(const Output& out, const View& input, const View& weight, const Ints& kernelSize,
                          const Ints& stride, const Ints& padding, const Ints& dilation,
                          const std::optional<View>& bias, const std::optional<View>& residual, double low, double high,
                          int64_t curve) {
  const Windows windows(out, input, kernelSize, stride, padding, dilation);
  const float* const weights = weight.dense<float>({windows.size.y, windows.size.x, windows.to.channels});
  const Epilogue epilogue(out, bias, residual, low, high, curve);
  const bool slides = windows.size.y == 3 && windows.size.x == 3 && windows.dilation.y == 1 && windows.dilation.x == 1;
  windows.forLines([&](int64_t image, int64_t y) {
    if (slides && windows.stride.x == 1) slideLine<1>(windows, weights, epilogue, image, y);
    else if (slides && windows.stride.x == 2) slideLine<2>(windows, weights, epilogue, image, y);
    else
      windows.foldLine(
          image, y, [&](int64_t channel, auto count) { return epilogue.biasAt(channel, count); },
          [&](V sum, V value, int64_t tap, auto count) { return sum + value * loadFirst(weights + tap, count); },
          [&](int64_t at, V sum, auto count) { epilogue.finish(windows.results, at, sum, count); });
    epilogue.applyCurve(windows.results + windows.to.at(image, y, 0), windows.to.width * windows.to.channels);
  });
}

/// A window that holds NaN gives NaN.
void maxPoolImages(const Output& out, const View& input, const Ints& kernelSize, const Ints& stride,
                   const Ints& padding, const Ints& dilation) {
  const Windows windows(out, input, kernelSize, stride, padding, dilation);
  windows.forLines([&](int64_t image, int64_t y) {
    windows.foldLine(
        image, y, [](int64_t, auto) { return splat(-math::detail::infinity); },
        [](V most, V value, int64_t, auto) { return value == value ? (value > most ? value : most) : value; },
        [&](int64_t at, V most, auto count) { storeFirst(windows.results + at, most, count); });
  });
}

} // namespace

X_KERNELS(channelWindows) {
  kernels.add<depthwiseConvolution>("depthwiseConvolution");
  kernels.add<maxPoolImages>("maxPoolImages");
}

} // namespace x::X_ISA
