#include "cpu/product/register_tile.h"

namespace x::X_ISA {
namespace {

template <class T, int rows, int vectors>
[[gnu::flatten]] void multiplyFixed(const TileProduct<T>& product, int64_t columns) {
  Vec<T> sums[rows][vectors] = {};
  const T *a = product.a, *const b = product.b;
  const int64_t rowStride = product.aRowStride, depthStride = product.aDepthStride, outStride = product.outStride;
  T* const out = product.out;
  if (product.depth > 32) {
    X_UNROLL for (int row = 0; row < rows; ++row) X_UNROLL for (int byte = 0; byte < vectors * vectorBytes; byte += 64)
        __builtin_prefetch(reinterpret_cast<char*>(out + row * outStride) + byte, 1);
  }
  const auto addTerm = [&](const T* line) __attribute__((always_inline)) {
    Vec<T> right[vectors];
    X_UNROLL for (int vector = 0; vector < vectors; ++vector) right[vector] = load(line + vector * lanes<T>);
    X_UNROLL for (int row = 0; row < rows; ++row) {
      const Vec<T> left = splat(a[row * rowStride]);
      X_UNROLL for (int vector = 0; vector < vectors; ++vector) sums[row][vector] += left * right[vector];
    }
    a += depthStride;
  };
  // Moves `cursor` by `step` for each term, and pauses at even gaps to fetch a line.
  const auto addTerms = [&](auto cursor, int64_t step, auto lineAt) __attribute__((always_inline)) {
    Lines upcoming = product.upcoming;
    while (upcoming.end - upcoming.next > product.depth) upcoming.fetchOne();
    const int64_t gap = upcoming.isEmpty() ? 0 : product.depth / (upcoming.end - upcoming.next);
    for (const auto end = cursor + product.depth * step; cursor != end;) {
      const auto pause = upcoming.end - upcoming.next > 1 ? cursor + gap * step : end;
      if (!upcoming.isEmpty()) upcoming.fetchOne();
      do addTerm(lineAt(cursor));
      while ((cursor += step) != pause);
    }
  };
  if (product.bOffsets) addTerms(product.bOffsets, 1, [=](const int64_t* offset) { return b + *offset; });
  else addTerms(b, tileColumns<T>, [](const T* line) { return line; });

  const int64_t lastLanes = columns - (vectors - 1) * lanes<T>;
  const auto each = [&](auto body) __attribute__((always_inline)) {
    X_UNROLL for (int row = 0; row < rows; ++row) X_UNROLL for (int vector = 0; vector < vectors; ++vector)
        body(sums[row][vector], row, vector);
  };
  const auto read = [&](const T* line, int vector) __attribute__((always_inline)) {
    return vector < vectors - 1 ? load(line + vector * lanes<T>) : loadFirst(line + vector * lanes<T>, lastLanes);
  };
  if (product.accumulate) each([&](Vec<T>& sum, int row, int vector) { sum += read(out + row * outStride, vector); });
  if (product.rowBias) each([&](Vec<T>& sum, int row, int) { sum += product.rowBias[row]; });
  if (product.columnBias) each([&](Vec<T>& sum, int, int vector) { sum += read(product.columnBias, vector); });
  if (product.relu) each([&](Vec<T>& sum, int, int) { sum = sum < 0 ? Vec<T>{} : sum; });
  each([&](Vec<T>& sum, int row, int vector) {
    T* target = out + row * outStride + vector * lanes<T>;
    if (vector < vectors - 1) store(target, sum);
    else storeFirst(target, sum, lastLanes);
  });
}

/// Halves the width of two vectors of partial sums, each in groups of `width` lanes, and joins them.
template <int width, int half> constexpr int foldedLane(int lane) {
  return lane / (width / 2) * width + lane % (width / 2) + half * (width / 2);
}

/// Lane i of the result is the sum of the lanes of `parts[i]`, for as many as there are.
template <class V, int count, int width = lanesOf<V>> X_INLINE V sumEach(const V (&parts)[count]) {
  if constexpr (width == 1) return parts[0];
  else {
    V folded[(count + 1) / 2];
    X_UNROLL for (int pair = 0; pair < (count + 1) / 2; ++pair) {
      const V first = parts[2 * pair], second = parts[smaller(2 * pair + 1, count - 1)];
      folded[pair] = shuffle<foldedLane<width, 0>>(first, second) + shuffle<foldedLane<width, 1>>(first, second);
    }
    return sumEach<V, (count + 1) / 2, width / 2>(folded);
  }
}

template <class T, int rows> [[gnu::flatten]] void dotFixed(const TileDots<T>& dots, int64_t columns) {
  Vec<T> sums[rows][dotColumns] = {};
  const T* const a = dots.a;
  const int64_t rowStride = dots.aRowStride;
  const T* b[dotColumns];
  X_UNROLL for (int column = 0; column < dotColumns; ++column) {
    b[column] = dots.b + dots.bOffsets[smaller(column, columns - 1)];
  }
  forVectors<T>(dots.depth, [&](int64_t at, auto count) {
    Vec<T> left[rows];
    X_UNROLL for (int row = 0; row < rows; ++row) left[row] = inRegister(loadFirst(a + row * rowStride + at, count));
    X_UNROLL for (int column = 0; column < dotColumns; ++column) {
      const Vec<T> right = inRegister(loadFirst(b[column] + at, count));
      X_UNROLL for (int row = 0; row < rows; ++row) sums[row][column] += left[row] * right;
    }
  });
  X_UNROLL for (int row = 0; row < rows; ++row) {
    T* out = dots.out + row * dots.outStride;
    if constexpr (dotColumns <= lanes<T>) {
      const Vec<T> totals = sumEach(sums[row]);
      storeFirst(out, dots.accumulate ? totals + loadFirst(out, columns) : totals, columns);
    } else {
      X_UNROLL for (int column = 0; column < dotColumns; ++column) {
        if (column < columns) out[column] = (dots.accumulate ? out[column] : 0) + sumLanes(sums[row][column]);
      }
    }
  }
}

} // namespace

template <class T> void multiplyTile(const TileProduct<T>& product, int64_t rows, int64_t columns) {
  [&]<int... index>(std::integer_sequence<int, index...>) {
    static constexpr void (*tiles[])(const TileProduct<T>&,
                                     int64_t) = {multiplyFixed<T, index / tileVectors + 1, index % tileVectors + 1>...};
    tiles[(rows - 1) * tileVectors + (columns - 1) / lanes<T>](product, columns);
  }
  (std::make_integer_sequence<int, tileRows * tileVectors>());
}

template <class T> void dotTile(const TileDots<T>& dots, int64_t rows, int64_t columns) {
  [&]<int... index>(std::integer_sequence<int, index...>) {
    static constexpr void (*tiles[])(const TileDots<T>&, int64_t) = {dotFixed<T, index + 1>...};
    tiles[rows - 1](dots, columns);
  }
  (std::make_integer_sequence<int, dotRows>());
}

template void multiplyTile(const TileProduct<float>&, int64_t, int64_t);
template void multiplyTile(const TileProduct<double>&, int64_t, int64_t);
template void dotTile(const TileDots<float>&, int64_t, int64_t);
template void dotTile(const TileDots<double>&, int64_t, int64_t);

} // namespace x::X_ISA
