// An Adam step on a gradient that is a matrix product. Each tile of the gradient is used up in the first-level cache,
// and the weights and averages that it needs arrive from memory while it is being computed.
#include "contracts/optimizer/adam_product.h"
#include "cpu/product/register_tile.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace x::X_ISA {
namespace {

/// The inputs that one task keeps in its second-level cache.
constexpr int64_t panelBytes = (vectorBytes == 64 ? 512 : 160) << 10;

template <class T> struct Update {
  SpacedRows<T> weight, mean, square;
  AdamStep<T> adam;

  /// Fetches a block of the three matrices over `steps` tiles.
  Lookahead lookahead(int64_t steps, int64_t row, int64_t column, int64_t rows, int64_t columns) const {
    const auto walk = [&](const SpacedRows<T>& matrix) {
      return Walk::over(matrix.at(row, column), rows, columns, matrix.stride);
    };
    return {steps, walk(weight), walk(mean), walk(square)};
  }

  X_INLINE void apply(const T* tile, int64_t row, int64_t column, int64_t rows, int64_t columns) const {
    const AdamStep<T> step = adam;
    for (int64_t line = row; line < row + rows; ++line, tile += tileColumns<T>) {
      T *w = weight.at(line, column), *m = mean.at(line, column), *v = square.at(line, column);
      X_VECTORIZE for (int64_t at = 0; at < columns; ++at) step.average(w[at], tile[at], m[at], v[at]);
    }
    // In one loop, the chain through the root and the division is too long for the processor to overlap.
    for (int64_t line = row; line < row + rows; ++line) {
      T *w = weight.at(line, column), *m = mean.at(line, column), *v = square.at(line, column);
      X_VECTORIZE for (int64_t at = 0; at < columns; ++at) step.descend(w[at], m[at], v[at]);
    }
  }
};

/// Lays a [depth, columns] matrix out in groups of `width` columns, each row after row.
template <int width, class T> void packColumns(T* packed, const T* source, int64_t depth, int64_t columns) {
  // Narrow groups are packed eight at once, so that whole cache lines are read.
  constexpr int64_t span = width < 16 ? 8 * width : width;
  parallelFor(ceilDiv(columns, span), depth * span, [=](int64_t first, int64_t last) {
    for (int64_t k = 0; k < depth; ++k) {
      for (int64_t column = first * span; column < smaller(columns, last * span); column += width) {
        T* target = packed + column * depth + k * width;
        const T* values = source + k * columns + column;
        if (column + width <= columns) std::memcpy(target, values, width * sizeof(T));
        else
          for (int64_t at = 0; at < width; ++at) target[at] = column + at < columns ? values[at] : 0;
      }
    }
  });
}

template <class T>
void stepOnProduct(const Update<T>& update, const T* gradient, const T* inputs, int64_t batch, int64_t units,
                   int64_t width) {
  constexpr int64_t wide = tileColumns<T>;
  const int64_t strips = ceilDiv(units, tileRows), panels = ceilDiv(width, wide);
  const Scratch<T> left(strips * tileRows * batch), right(panels * wide * batch);
  packColumns<tileRows>(left.data(), gradient, batch, units);
  packColumns<wide>(right.data(), inputs, batch, width);

  // The cut leaves each sum's order alone, so it may follow the thread count.
  const int64_t across = ceilDiv(panels, larger(1, panelBytes / (batch * wide * int64_t(sizeof(T)))));
  const int64_t threads = availableThreads();
  const int64_t tasks = threads == 1 ? 1 : smaller(16 * threads, units * width / taskWork * ceilDiv(batch, 16));
  const int64_t down = larger(1, smaller(strips, roundUp(ceilDiv(tasks, across), threads)));
  parallelTasks(across * down, [&](int64_t task) {
    const int64_t begin = partStart(panels, across, task / down) * wide;
    const int64_t end = smaller(width, partStart(panels, across, task / down + 1) * wide);
    alignas(64) T tile[tileRows * wide];
    const int64_t last = partStart(strips, down, task % down + 1);
    for (int64_t strip = partStart(strips, down, task % down); strip < last; ++strip) {
      const int64_t row = strip * tileRows, rows = smaller(tileRows, units - row);
      Lookahead next = update.lookahead(ceilDiv(end - begin, wide), row + rows, begin,
                                        smaller(tileRows, units - row - rows), end - begin);
      for (int64_t column = begin; column < end; column += wide) {
        const int64_t columns = smaller(wide, end - column);
        TileProduct<T> product = {batch, &left[row * batch], 1, tileRows, &right[column * batch], nullptr, tile, wide};
        product.upcoming = next.step();
        multiplyTile(product, rows, columns);
        // With a constant width, the loops unroll.
        if (columns == wide) update.apply(tile, row, column, rows, wide);
        else update.apply(tile, row, column, rows, columns);
      }
    }
  });
}

struct Cpu {
  template <class T> static void step(const AdamProduct<T>& call) {
    stepOnProduct<T>({call.weight, call.mean, call.square, call.adam}, call.gradient, call.inputs, call.batch,
                     call.units, call.width);
  }
};

} // namespace

X_KERNELS(adamProduct) { kernels.add<adamProduct<Cpu>>("adamProduct"); }

} // namespace x::X_ISA
