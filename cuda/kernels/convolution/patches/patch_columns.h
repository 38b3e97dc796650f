// The patches of some images as matrices, one for each slice: [patchSize, positions], with a patch in each column.
#pragma once

#include <cmath>

#include "contracts/convolution/patches/patch_convolution.h"
#include "kernels/reduction/sums.h"

namespace x::gpu {

template <class T> struct PatchColumns {
  T* values;
  /// 1 / √(variance + eps) of each patch, once it is normalised.
  T* scales;
  int64_t slices, patchSize, positions;

  /// The offset of the first element of a column. They are counted through all slices.
  __device__ int64_t start(int64_t column) const {
    return column / positions * patchSize * positions + column % positions;
  }
  __device__ int64_t end(int64_t column) const { return start(column) + patchSize * positions; }

  template <class Term> __device__ T mean(int64_t column, Term term) const {
    return sumRange<T>(start(column), end(column), positions, term) / T(patchSize);
  }
};

/// Copies the patches out of `images`.
template <class T> void gatherPatches(const PatchColumns<T> patches, const T* images, const PatchGrid grid) {
  forEach(patches.slices * patches.patchSize * grid.positions, [=] __device__(int64_t at) {
    const int64_t row = at / grid.positions;
    patches.values[at] = images[row / grid.taps * grid.plane + grid.source(at % grid.positions, row % grid.taps)];
  });
}

/// The adjoint of `gatherPatches`: sets each element of `channels` planes to the sum of its places in the patches.
template <class T> void foldPatches(T* images, int64_t channels, const T* ofPatches, const PatchGrid grid) {
  forEach(channels * grid.plane, [=] __device__(int64_t at) {
    const int64_t channel = at / grid.plane, offset = at % grid.plane;
    images[at] = sumRange<T>(0, grid.taps, 1, [&](int64_t tap) {
      const int64_t position = grid.reader(offset, tap);
      return position < 0 ? T(0) : ofPatches[(channel * grid.taps + tap) * grid.positions + position];
    });
  });
}

/// Turns each column u into (u − mean) / √(variance + eps).
template <class T> void normalizePatches(const PatchColumns<T> patches, T eps) {
  forEach(patches.slices * patches.positions, [=] __device__(int64_t column) {
    T* values = patches.values;
    // Measured from its first element, a flat patch is exactly 0, and no rounding error gets blown up by 1/√eps.
    const T first = values[patches.start(column)];
    const T mean = patches.mean(column, [&](int64_t at) { return values[at] - first; });
    const auto centered = [&](int64_t at) { return values[at] - first - mean; };
    const T scale = 1 / std::sqrt(patches.mean(column, [&](int64_t at) { return centered(at) * centered(at); }) + eps);
    patches.scales[column] = scale;
    X_ROLLED for (int64_t at = patches.start(column); at < patches.end(column); at += patches.positions) {
      values[at] = centered(at) * scale;
    }
  });
}

/// Turns the gradient of the normalised columns into that of the columns as they were.
template <class T> void denormalizeGradient(T* gradient, const PatchColumns<T> patches) {
  forEach(patches.slices * patches.positions, [=] __device__(int64_t column) {
    const T mean = patches.mean(column, [&](int64_t at) { return gradient[at]; });
    const T slope = patches.mean(column, [&](int64_t at) { return gradient[at] * patches.values[at]; });
    X_ROLLED for (int64_t at = patches.start(column); at < patches.end(column); at += patches.positions) {
      gradient[at] = (gradient[at] - mean - patches.values[at] * slope) * patches.scales[column];
    }
  });
}

} // namespace x::gpu
