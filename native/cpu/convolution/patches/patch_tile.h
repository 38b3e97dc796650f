// The patches of a few consecutive output positions, copied out so that they can be normalised and stay in cache.
#pragma once

#include <cmath>

#include "contracts/convolution/patches/patch_grid.h"
#include "cpu/vector.h"
#include "runtime/scratch.h"

namespace x::X_ISA {

inline constexpr int tileVectors = 2;
template <class T> inline constexpr int tileWidth = tileVectors* lanes<T>;

/// A matrix with a row for each element of a patch, and a column for each of `tileWidth` positions.
template <class T> class PatchTile {
public:
  static constexpr int width = tileWidth<T>;

  /// A patch covers `channels` consecutive channels.
  PatchTile(const PatchGrid& grid, int64_t channels)
      : size(channels * grid.taps), values(size * width), grid(grid), offsets(size) {
    for (int64_t row = 0; row < size; ++row) offsets[row] = row / grid.taps * grid.plane + grid.reach(row % grid.taps);
  }

  /// Chooses the positions from `first` on. Columns past the last position repeat it.
  void moveTo(int64_t first) {
    count = smaller(width, grid.positions - first);
    int64_t row = first / grid.columns, column = first % grid.columns;
    for (int at = 0; at < width; ++at) {
      origins[at] = grid.origin(row, column);
      if (at + 1 < count && ++column == grid.columns) column = 0, ++row;
    }
  }

  void gather(const T* image) {
    for (int start = 0; start < width; start += lanes<T>) {
      T* target = values.data() + start;
      if (isRun(start))
        for (int64_t row = 0; row < size; ++row)
          store(target + row * width, load(image + origins[start] + offsets[row]));
      else
        for (int64_t row = 0; row < size; ++row)
          for (int lane = 0; lane < lanes<T>; ++lane)
            target[row * width + lane] = image[origins[start + lane] + offsets[row]];
    }
  }

  /// The adjoint of `gather`: adds a matrix like `values` to the elements that it came from.
  void scatter(T* image, const T* gradient) const {
    for (int start = 0; start < count; start += lanes<T>) {
      const bool isWhole = isRun(start);
      // Tap by tap, since a load that overlaps the store before it would have to wait for it.
      for (int64_t tap = 0; tap < grid.taps; ++tap)
        for (int64_t row = tap; row < size; row += grid.taps) {
          T* target = image + offsets[row];
          const T* source = gradient + row * width;
          if (isWhole) store(target + origins[start], load(target + origins[start]) + load(source + start));
          else
            for (int64_t at = start; at < smaller(count, start + lanes<T>); ++at) target[origins[at]] += source[at];
        }
    }
  }

  /// Turns each column u into (u − mean) / √(variance + eps).
  void normalize(T eps) {
    for (int start = 0; start < width; start += lanes<T>) {
      T* column = values.data() + start;
      // Measured from its first element, a flat patch is exactly 0, and no rounding error gets blown up by 1/√eps.
      const Vec<T> first = load(column);
      const Vec<T> mean = meanOverRows([&](int64_t at) { return load(column + at) - first; });
      const auto centered = [&](int64_t at) { return load(column + at) - first - mean; };
      const Vec<T> variance = meanOverRows([&](int64_t at) { return centered(at) * centered(at); });
      for (int lane = 0; lane < lanes<T>; ++lane) scales[start + lane] = 1 / std::sqrt(variance[lane] + eps);
      const Vec<T> scale = load(scales + start);
      for (int64_t at = 0; at < size * width; at += width) store(column + at, centered(at) * scale);
    }
  }

  /// Turns the gradient of the normalised columns into that of the columns as they were.
  void denormalizeGradient(T* gradient) const {
    for (int start = 0; start < width; start += lanes<T>) {
      T* column = gradient + start;
      const T* normalized = values.data() + start;
      const Vec<T> mean = meanOverRows([&](int64_t at) { return load(column + at); });
      const Vec<T> slope = meanOverRows([&](int64_t at) { return load(column + at) * load(normalized + at); });
      const Vec<T> scale = load(scales + start);
      for (int64_t at = 0; at < size * width; at += width)
        store(column + at, (load(column + at) - mean - load(normalized + at) * slope) * scale);
    }
  }

  /// The number of rows.
  const int64_t size;
  /// The number of columns that are positions of their own.
  int64_t count = 0;
  const Scratch<T> values;

private:
  /// Whether a vector's patches start at consecutive elements. Real origins only rise, so its ends tell.
  bool isRun(int start) const {
    return start + lanes<T> <= count && origins[start + lanes<T> - 1] - origins[start] == lanes<T> - 1;
  }

  X_INLINE Vec<T> meanOverRows(auto term) const {
    Vec<T> sum = {};
    for (int64_t at = 0; at < size * width; at += width) sum += term(at);
    return sum / T(size);
  }

  const PatchGrid& grid;
  const Scratch<int64_t> offsets;
  int64_t origins[width];
  T scales[width] = {};
};

} // namespace x::X_ISA
