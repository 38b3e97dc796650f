#include "cpu/inference/panel_product.h"

namespace x::X_ISA {
namespace {

constexpr int vector = lanes<float>;

/// Memory to fetch, `step` bytes of it for each row of the panel. An address, since it may lie past the weights.
struct Upcoming {
  uintptr_t address;
  int64_t step;
};

/// The lanes of a tile's last vector that hold filters.
template <int vectors> X_INLINE int64_t lastLanesOf(const PanelProduct& product) {
  return product.columns - (vectors - 1) * vector;
}

template <int height, int vectors>
X_INLINE void finishTile(const PanelProduct& product, int64_t firstRow, const Vec<float> (&sums)[height][vectors]) {
  const Epilogue epilogue = product.epilogue;
  float* const out = product.out;
  const int64_t stride = product.outStride, lastLanes = lastLanesOf<vectors>(product);
  int64_t at = firstRow * stride + product.firstColumn;
  X_UNROLL for (int row = 0; row < height; ++row, at += stride) {
    X_UNROLL for (int column = 0; column + 1 < vectors; ++column)
        epilogue.finish(out, at + column * vector, sums[row][column], std::integral_constant<int, vector>());
    epilogue.finish(out, at + (vectors - 1) * vector, sums[row][vectors - 1], lastLanes);
  }
}

template <int height, int vectors>
void multiplyTile(const PanelProduct& product, const float* const* rows, int64_t firstRow, Upcoming upcoming) {
  Vec<float> sums[height][vectors];
  X_UNROLL for (int column = 0; column < vectors; ++column) {
    const int64_t count = column + 1 < vectors ? vector : lastLanesOf<vectors>(product);
    const Vec<float> bias = product.epilogue.biasAt(product.firstColumn + column * vector, count);
    X_UNROLL for (int row = 0; row < height; ++row) sums[row][column] = bias;
  }

  const float* weights = product.weights;
  const int64_t width = product.width;
  const float* inputs[height];
  X_UNROLL for (int row = 0; row < height; ++row) inputs[row] = rows[row];
  for (int64_t run = 0; run < product.runs; ++run) {
    int64_t at = product.runOffsets[run];
    const int64_t end = at + product.runLength;
    do {
      __builtin_prefetch(reinterpret_cast<const void*>(upcoming.address), 0, 2);
      if constexpr (vectors * vectorBytes > 64)
        __builtin_prefetch(reinterpret_cast<const void*>(upcoming.address + 64), 0, 2);
      upcoming.address += upcoming.step;
      Vec<float> factors[vectors];
      X_UNROLL for (int column = 0; column < vectors; ++column) factors[column] =
          inRegister(load(weights + column * vector));
      X_UNROLL for (int row = 0; row < height; ++row) {
        const Vec<float> input = splat(inputs[row][at]);
        X_UNROLL for (int column = 0; column < vectors; ++column) sums[row][column] += input * factors[column];
      }
      weights += width;
    } while (++at < end);
  }

  // Otherwise the compiler loads the epilogue early, and spills the loop's operands to make room for it.
  asm volatile("" ::: "memory");
  finishTile(product, firstRow, sums);
}

using Tile = void (*)(const PanelProduct&, const float* const*, int64_t, Upcoming);

template <int... index> Tile tileOf(int64_t height, int64_t vectors, std::integer_sequence<int, index...>) {
  static constexpr Tile tiles[] = {multiplyTile<index / panelVectors + 1, index % panelVectors + 1>...};
  return tiles[(height - 1) * panelVectors + vectors - 1];
}

} // namespace

void multiplyPanel(const PanelProduct& product, const float* const* rows, int64_t firstRow, int64_t count) {
  const int64_t tiles = ceilDiv(count, panelRows), vectors = ceilDiv(product.columns, vector);
  const int64_t depth = product.runs * product.runLength, rowBytes = product.width * int64_t(sizeof(float));
  Upcoming upcoming = {reinterpret_cast<uintptr_t>(product.weights) + depth * rowBytes, ceilDiv(rowBytes, tiles)};
  // Nearly equal heights, so that no tile is left very thin.
  const int64_t lowest = count / tiles, taller = count % tiles;
  for (int64_t tile = 0, row = 0; tile < tiles; ++tile) {
    const int64_t height = lowest + (tile < taller);
    tileOf(height, vectors, std::make_integer_sequence<int, panelRows * panelVectors>())(product, rows + row,
                                                                                         firstRow + row, upcoming);
    upcoming.address += depth * upcoming.step;
    for (const int64_t end = row + height; row < end; ++row)
      product.epilogue.applyCurve(product.out + (firstRow + row) * product.outStride + product.firstColumn,
                                  product.columns);
  }
}

} // namespace x::X_ISA
