// The two register tiles that every matrix product and convolution is made of. T is float or double.
#pragma once

#include "cpu/product/prefetch.h"

namespace x::X_ISA {

/// The accumulators take all the registers that the operands leave.
inline constexpr int tileRows = 6, tileVectors = vectorRegisters == 32 ? 4 : 2;
template <class T> inline constexpr int tileColumns = tileVectors* lanes<T>;

/// out[r][c] = Σ_k a[r][k] · b[bOffsets[k] + c]. With a table of offsets, the rows of `b` can be the shifted planes of
/// a convolution. Without one they are a packed panel, `tileColumns` apart.
template <class T> struct TileProduct {
  int64_t depth;
  const T* a;
  int64_t aRowStride, aDepthStride;
  /// Its rows are read in whole vectors, even past the last column.
  const T* b;
  const int64_t* bOffsets;
  T* out;
  int64_t outStride;
  /// Adds to what `out` holds.
  bool accumulate = false;
  /// Added to each row and each column, if not null; and then ReLU.
  const T *rowBias = nullptr, *columnBias = nullptr;
  bool relu = false;
  /// Fetched between the multiplications. In one burst they would hold up the tile's own loads.
  Lines upcoming = {};
};

/// For 1 to `tileRows` rows and 1 to `tileColumns` columns.
template <class T> void multiplyTile(const TileProduct<T>& product, int64_t rows, int64_t columns);

inline constexpr int dotRows = vectorRegisters == 32 ? 4 : 3, dotColumns = vectorRegisters == 32 ? 6 : 4;

/// out[r][c] (+)= Σ_k a[r][k] · b[bOffsets[c] + k]: for operands that are both contiguous along the sum.
template <class T> struct TileDots {
  int64_t depth;
  const T* a;
  int64_t aRowStride;
  const T* b;
  const int64_t* bOffsets;
  T* out;
  int64_t outStride;
  bool accumulate = false;
};

/// For 1 to `dotRows` rows and 1 to `dotColumns` columns.
template <class T> void dotTile(const TileDots<T>& dots, int64_t rows, int64_t columns);

/// Where the `index`-th of `parts` nearly equal parts of `count` starts. No tile is then left very thin.
constexpr int64_t partStart(int64_t count, int64_t parts, int64_t index) { return count * index / parts; }

} // namespace x::X_ISA
