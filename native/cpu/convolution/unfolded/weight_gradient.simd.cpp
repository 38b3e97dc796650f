// The weight's gradient is gradient · unfold(input)ᵀ, summed over blocks of pixels.
#include "cpu/convolution/partial_sums.h"
#include "cpu/convolution/unfolded/pixel_blocks.h"
#include "cpu/convolution/unfolded/unfolded.h"
#include "cpu/convolution/window_plan.h"
#include "cpu/elementwise/convert.h"
#include "cpu/product/gemm_panels.h"

namespace x::X_ISA::unfolded {
namespace {

/// One operand of the product, which is copied only if it does not already lie as a matrix.
template <class T> class Factor {
public:
  Factor(Unfolding<T> unfolding, int64_t channels)
      : unfolding(std::move(unfolding)), channels(channels), values(channels * channelSize()) {}

  /// A row for each channel and tap, and a column for each pixel of the block.
  Matrix<T> of(const T* tensor, PixelBlock block) {
    unfolding.moveTo(block);
    if (unfolding.offsetInPlace() >= 0) return {tensor + unfolding.offsetInPlace(), unfolding.plane, 1};
    parallelForCoarse(channels, channelSize() / 2, [&](int64_t begin, int64_t end) {
      unfolding.unfold(&values[begin * channelSize()], tensor + begin * unfolding.plane, end - begin);
    });
    return {values.data(), unfolding.layout.width, 1};
  }

private:
  int64_t channelSize() const { return unfolding.taps * unfolding.layout.width; }

  Unfolding<T> unfolding;
  const int64_t channels;
  const Scratch<T> values;
};

/// The product transposes the operand that runs along its lanes. That is cheaper for the filters if they are fewer,
/// unless transposing the result back costs more than it saves.
template <class T> bool prefersFiltersInLanes(int64_t filters, int64_t filterSize, int64_t pixels) {
  constexpr double transposing = 10;
  const auto cost = [](int64_t rows, int64_t columns) {
    return double(ceilDiv(columns, lanes<T>)) * (double(rows) + transposing);
  };
  return cost(filterSize, filters) * (1 + 2 * transposing / double(pixels)) < cost(filters, filterSize);
}

} // namespace

template <class T> void weightGradient(const Layer& layer, T* result, const T* gradient, const T* input) {
  const Window& window = layer.window;
  const int64_t filters = layer.filters, filterSize = layer.channels * window.tapCount, size = filters * filterSize;
  const bool isTransposed = prefersFiltersInLanes<T>(filters, filterSize, layer.images * window.outputPlane);
  const int64_t rows = isTransposed ? filterSize : filters, columns = isTransposed ? filters : filterSize;
  const PixelBlocks blocks(layer, maxDepth<T>, 16);
  const Scratch<T> transposed(isTransposed ? layer.groups * size : 0);
  const PartialSums<T> sums(isTransposed ? transposed.data() : result, layer.groups * size, blocks.count,
                            ceilDiv(16, layer.groups));
  // With a vector to spare in each row, threads can unfold neighbouring channels.
  const int64_t width = spreadStride(blocks.widest + lanes<T>), depth = blocks.widest * (blocks.count / sums.parts);
  forProducts(sums.parts * layer.groups, rows, columns, depth, [&](int64_t begin, int64_t end) {
    Factor<T> inputs({window, layer.groups * layer.channels, {width}}, layer.channels);
    Factor<T> gradients({window.outputPlane, layer.groups * filters, {width}}, filters);
    for (int64_t task = begin; task < end; ++task) {
      const int64_t part = task / layer.groups, group = task % layer.groups;
      for (int64_t block = sums.firstTerm(part); block < sums.firstTerm(part + 1); ++block) {
        const Matrix<T> x = inputs.of(input + group * layer.channels * window.inputPlane, blocks[block]);
        const Matrix<T> grad = gradients.of(gradient + group * filters * window.outputPlane, blocks[block]);
        multiply<T>({.rows = rows,
                     .columns = columns,
                     .depth = blocks[block].count,
                     .a = isTransposed ? x : grad,
                     .b = (isTransposed ? grad : x).transposed(),
                     .out = sums.of(part) + group * size,
                     .outStride = columns,
                     .accumulate = block > sums.firstTerm(part)});
      }
    }
  });
  sums.addUp();
  if (!isTransposed) return;
  const int64_t strips = ceilDiv(filters, lanes<T>);
  parallelFor(layer.groups * strips, lanes<T> * filterSize, [&](int64_t begin, int64_t end) {
    for (int64_t item = begin; item < end; ++item) {
      const int64_t start = item / strips * size, filter = item % strips * lanes<T>;
      moveGrid({result + start + filter * filterSize, filterSize, 1}, {&transposed[start + filter], 1, filters},
               dtypeOf<T>(), smaller(lanes<T>, filters - filter), filterSize);
    }
  });
}

template void weightGradient(const Layer&, float*, const float*, const float*);
template void weightGradient(const Layer&, double*, const double*, const double*);

} // namespace x::X_ISA::unfolded
