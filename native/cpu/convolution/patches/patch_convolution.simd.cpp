// Convolutions on patches. Only one tile of them exists at a time, and the gradients gather it again.
#include "contracts/convolution/patches/patch_convolution.h"

#include <algorithm>

#include "cpu/convolution/patches/patch_tile.h"
#include "runtime/parallel.h"

namespace x::X_ISA {
namespace {

/// What a scalar a and a vector b add to a sum: a·b, −|a − b|, or b·sign(a − c) for that sum's own c.
enum class Term { Product, Distance, Sign };

template <class T> struct Matrix {
  const T* data;
  int64_t rowStride, columnStride = 1;
};

/// Calls `emit(row, column, sum)` for each vector of Σ_j term(a[row, j], b[j, column], c[row, column]), over the
/// `tileWidth` columns of b and c. The output and both gradients all have this form.
template <Term term, class T>
void sumTerms(int64_t rows, int64_t depth, Matrix<T> a, Matrix<T> b, Matrix<T> c, const auto& emit) {
  constexpr int blockRows = term == Term::Sign && vectorRegisters < 32 ? 2 : 4;
  for (int64_t top = 0; top < rows; top += blockRows) {
    const T* scalars[blockRows];
    Vec<T> sums[blockRows][tileVectors] = {}, centers[blockRows][tileVectors];
    X_UNROLL for (int r = 0; r < blockRows; ++r) {
      const int64_t row = smaller(top + r, rows - 1);
      scalars[r] = a.data + row * a.rowStride;
      if constexpr (term == Term::Sign)
        X_UNROLL for (int v = 0; v < tileVectors; ++v) centers[r][v] = load(c.data + row * c.rowStride + v * lanes<T>);
    }
    for (int64_t j = 0; j < depth; ++j)
      X_UNROLL for (int r = 0; r < blockRows; ++r) X_UNROLL for (int v = 0; v < tileVectors; ++v) {
        const Vec<T> left = splat(scalars[r][j * a.columnStride]),
                     right = load(b.data + j * b.rowStride + v * lanes<T>);
        Vec<T>& sum = sums[r][v];
        if constexpr (term == Term::Product) {
          sum += left * right;
        } else if constexpr (term == Term::Distance) {
          using Bits = decltype(left < right);
          sum += Vec<T>(Bits(left - right) | Bits(splat<T>(-0.0)));
        } else {
          sum = left > centers[r][v] ? sum + right : sum;
          sum = left < centers[r][v] ? sum - right : sum;
        }
      }
    X_UNROLL for (int r = 0; r < blockRows; ++r) X_UNROLL for (int v = 0; v < tileVectors; ++v) {
      if (top + r < rows) emit(top + r, v * lanes<T>, sums[r][v]);
    }
  }
}

template <class T> struct PatchConvolution : PatchOperands<T> {
  using Base = PatchOperands<T>;
  using Base::grid, Base::input, Base::weight, Base::groups, Base::channels, Base::filters, Base::isDistance,
      Base::isNormalized, Base::eps, Base::patchSize, Base::slices;

  static constexpr int width = tileWidth<T>;
  int64_t tiles = ceilDiv(grid.positions, width);

  void loadTile(PatchTile<T>& tile, int64_t slice, int64_t first) const {
    tile.moveTo(first);
    tile.gather(input + slice * channels * grid.plane);
    if (isNormalized) tile.normalize(eps);
  }

  const T* filtersOf(int64_t slice) const { return weight + slice % groups * filters * patchSize; }

  template <Term forDistance> void sum(auto... operands) const {
    if (isDistance) sumTerms<forDistance>(operands...);
    else sumTerms<Term::Product>(operands...);
  }

  void forward(T* output) const {
    parallelForCoarse(slices * tiles, filters * patchSize * tileVectors, [&](int64_t begin, int64_t end) {
      PatchTile<T> tile(grid, channels);
      const Matrix<T> patches = {tile.values.data(), width};
      for (int64_t item = begin; item < end; ++item) {
        const int64_t slice = item / tiles, first = item % tiles * width;
        loadTile(tile, slice, first);
        T* target = output + slice * filters * grid.positions + first;
        sum<Term::Distance>(filters, patchSize, Matrix<T>{filtersOf(slice), patchSize}, patches, patches,
                            [&](int64_t filter, int column, Vec<T> value) {
                              const int64_t count = smaller(tile.count - column, lanes<T>);
                              if (count > 0) storeFirst(target + filter * grid.positions + column, value, count);
                            });
      }
    });
  }

  /// Patches overlap, so each slice is left to one thread.
  void inputGradient(T* result, const T* grad) const {
    parallelForCoarse(slices, tiles * filters * patchSize, [&](int64_t begin, int64_t end) {
      PatchTile<T> tile(grid, channels);
      const Scratch<T> ofOutputs(filters * width, 0), ofPatches(patchSize * width);
      for (int64_t slice = begin; slice < end; ++slice) {
        T* image = result + slice * channels * grid.plane;
        std::memset(image, 0, channels * grid.plane * sizeof(T));
        for (int64_t first = 0; first < grid.positions; first += width) {
          loadTile(tile, slice, first);
          for (int64_t filter = 0; filter < filters; ++filter) {
            const T* source = grad + (slice * filters + filter) * grid.positions + first;
            forVectors<T>(tile.count, [&](int64_t at, auto count) {
              store(&ofOutputs[filter * width + at], loadFirst(source + at, count));
            });
          }
          sum<Term::Sign>(
              patchSize, filters, Matrix<T>{filtersOf(slice), 1, patchSize}, Matrix<T>{ofOutputs.data(), width},
              Matrix<T>{tile.values.data(), width},
              [&](int64_t row, int column, Vec<T> value) { store(&ofPatches[row * width + column], value); });
          if (isNormalized) tile.denormalizeGradient(ofPatches.data());
          tile.scatter(image, ofPatches.data());
        }
      }
    });
  }

  /// Adds the gradient from some of one group's tiles to `total`. It and `transposed`, the group's filters, are
  /// [patchSize, padded], so that vectors run along the filters and no lanes need to be summed.
  void addWeightGradient(T* total, const T* transposed, const T* grad, int64_t group, int64_t begin,
                         int64_t end) const {
    const int64_t padded = roundUp(filters, width);
    PatchTile<T> tile(grid, channels);
    const Scratch<T> ofOutputs(width * padded, 0);
    for (int64_t item = begin; item < end; ++item) {
      const int64_t slice = item / tiles * groups + group, first = item % tiles * width;
      loadTile(tile, slice, first);
      for (int64_t filter = 0; filter < filters; ++filter)
        for (int64_t at = 0; at < tile.count; ++at)
          ofOutputs[at * padded + filter] = grad[(slice * filters + filter) * grid.positions + first + at];
      for (int64_t left = 0; left < padded; left += width)
        sum<Term::Sign>(patchSize, tile.count, Matrix<T>{tile.values.data(), width},
                        Matrix<T>{&ofOutputs[left], padded}, Matrix<T>{transposed + left, padded},
                        [&](int64_t row, int column, Vec<T> value) {
                          T* target = total + row * padded + left + column;
                          store(target, load(target) + value);
                        });
    }
  }

  /// The tiles are summed in parts whose number depends only on the sizes, so the thread count changes nothing.
  void weightGradient(T* result, const T* grad) const {
    const int64_t padded = roundUp(filters, width), groupSize = patchSize * padded, items = grid.images * tiles;
    const int64_t parts = smaller(smaller(items, 32), larger(4, (1 << 22) / (groups * groupSize)));
    const Scratch<T> transposed(groups * groupSize, 0), totals(parts * groups * groupSize, 0);
    const auto forEachWeight = [&](auto body) {
      for (int64_t filter = 0; filter < groups * filters; ++filter)
        for (int64_t row = 0; row < patchSize; ++row)
          body(filter * patchSize + row, filter / filters * groupSize + row * padded + filter % filters);
    };
    forEachWeight([&](int64_t at, int64_t transposedAt) { transposed[transposedAt] = weight[at]; });
    parallelFor(parts * groups, items / parts * groupSize, [&](int64_t begin, int64_t end) {
      for (int64_t task = begin; task < end; ++task) {
        const int64_t part = task / groups, group = task % groups;
        addWeightGradient(&totals[task * groupSize], &transposed[group * groupSize], grad, group, items * part / parts,
                          items * (part + 1) / parts);
      }
    });
    forEachWeight([&](int64_t at, int64_t transposedAt) {
      result[at] = 0;
      for (int64_t part = 0; part < parts; ++part) result[at] += totals[part * groups * groupSize + transposedAt];
    });
  }
};

struct Cpu {
  template <class T> static void clear(T* result, int64_t count) { std::fill_n(result, count, T(0)); }
  template <class T> static void forward(T* output, const PatchOperands<T>& operands) {
    PatchConvolution<T>{operands}.forward(output);
  }
  template <class T> static void inputGradient(T* result, const T* grad, const PatchOperands<T>& operands) {
    PatchConvolution<T>{operands}.inputGradient(result, grad);
  }
  template <class T> static void weightGradient(T* result, const T* grad, const PatchOperands<T>& operands) {
    PatchConvolution<T>{operands}.weightGradient(result, grad);
  }
};

} // namespace

X_KERNELS(patchConvolution) { addPatchConvolutionKernels<Cpu>(kernels); }

} // namespace x::X_ISA
