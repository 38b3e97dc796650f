// Convolutions on patches. Those of a few images exist at a time, and the gradients gather them again.
#include "kernels/convolution/patches/patch_columns.h"
#include "kernels/product/tiled_product.h"

namespace x::gpu {
namespace {

/// A stack of `count` matrices, which repeats.
template <class T> struct Stack {
  T* data;
  int64_t count, rows, columns, rowStride = columns, columnStride = 1;

  Stack transposed() const { return {data, count, columns, rows, columnStride, rowStride}; }
  __device__ T& at(int64_t matrix, int64_t row, int64_t column) const {
    return data[matrix % count * rows * columns + row * rowStride + column * columnStride];
  }
};

/// out[row, column] = Σ_k term(a[row, k], b[k, column]), for each matrix. The output and both gradients have this form.
template <class T> struct Terms {
  Stack<T> out;
  Stack<const T> a, b;
  /// Only for the gradients of a distance, and shaped like `out`.
  Stack<const T> centers = {nullptr, 1, 0, 0};

  __device__ T left(int64_t matrix, int64_t row, int64_t k) const { return a.at(matrix, row, k); }
  __device__ T right(int64_t matrix, int64_t k, int64_t column) const { return b.at(matrix, k, column); }
  __device__ void store(int64_t matrix, int64_t row, int64_t column, T sum) const { out.at(matrix, row, column) = sum; }
};

constexpr int side = 16;

/// The term is −|a − b|, or with centers b · sign(a − center). Both are 0 for the zeros that fill up a tile.
template <class T>
__global__ void __launch_bounds__(side* side) distanceKernel(const __grid_constant__ Terms<T> terms) {
  __shared__ T left[side][side + 1], right[side][side + 1];
  const int64_t rows = terms.out.rows, columns = terms.out.columns, depth = terms.a.columns;
  const int64_t down = ceilDiv(rows, side), across = ceilDiv(columns, side);
  const int x = threadIdx.x % side, y = threadIdx.x / side;
  for (int64_t tile = blockIdx.x; tile < terms.out.count * down * across; tile += gridDim.x) {
    const int64_t matrix = tile / across / down, row = tile / across % down * side + y,
                  column = tile % across * side + x;
    const bool isInside = row < rows && column < columns, isGradient = terms.centers.data != nullptr;
    const T center = isGradient && isInside ? terms.centers.at(matrix, row, column) : T(0);
    T total = 0;
    X_ROLLED for (int64_t start = 0; start < depth; start += side) {
      left[y][x] = row < rows && start + x < depth ? terms.left(matrix, row, start + x) : T(0);
      right[y][x] = column < columns && start + y < depth ? terms.right(matrix, start + y, column) : T(0);
      __syncthreads();
      T sum = 0;
      for (int k = 0; k < side; ++k) {
        const T a = left[y][k], b = right[k][x];
        sum += !isGradient ? -std::abs(a - b) : a > center ? b : a < center ? -b : T(0);
      }
      total += sum;
      __syncthreads();
    }
    if (isInside) terms.store(matrix, row, column, total);
  }
}

template <class T> void sumTerms(bool isDistance, const Terms<T>& terms) {
  const Stack<T>& out = terms.out;
  if (isDistance) {
    const int64_t tiles = out.count * ceilDiv(out.rows, side) * ceilDiv(out.columns, side);
    return launch(distanceKernel<T>, blocksFor(tiles), side * side, terms);
  }
  tiledProduct<T>(
      {out.count, out.rows, out.columns, terms.a.columns, terms.a.columnStride == 1, terms.b.rowStride == 1}, terms);
}

/// Some whole images, from the slice `first` on.
template <class T> struct Chunk {
  int64_t first, slices;
  PatchColumns<T> columns;
  Stack<const T> patches, filters;
  /// Working space for each slice.
  T* spare;
};

/// Calls `body(chunk)` with the patches gathered and normalised, and with `spareSize` elements for each slice.
template <class T, class Body> void forChunks(const PatchOperands<T>& call, int64_t spareSize, Body body) {
  constexpr int64_t workingElements = 1 << 24;
  const int64_t positions = call.grid.positions, sliceSize = call.patchSize * positions;
  const int64_t most =
      smaller(call.slices, call.groups * larger(1, workingElements / (call.groups * (sliceSize + spareSize))));
  const DeviceScratch<T> values(most * sliceSize), scales(most * positions), spare(most * spareSize);
  for (int64_t first = 0; first < call.slices; first += most) {
    const int64_t slices = smaller(most, call.slices - first);
    const PatchColumns<T> columns = {values.data(), scales.data(), slices, call.patchSize, positions};
    gatherPatches(columns, call.input + first * call.channels * call.grid.plane, call.grid);
    if (call.isNormalized) normalizePatches(columns, call.eps);
    body(Chunk<T>{first,
                  slices,
                  columns,
                  {values.data(), slices, call.patchSize, positions},
                  {call.weight, call.groups, call.filters, call.patchSize},
                  spare.data()});
  }
}

/// A chunk's part of the output, or of its gradient.
template <class Element, class T> Stack<Element> outputsOf(Element* all, const Chunk<T>& chunk) {
  const int64_t filters = chunk.filters.rows, positions = chunk.patches.columns;
  return {all + chunk.first * filters * positions, chunk.slices, filters, positions};
}

/// Adds `count` arrays of `size` elements to `total`, in order.
template <class T> void addArrays(T* total, const T* arrays, int64_t count, int64_t size) {
  forEach(size, [=] __device__(int64_t at) {
    total[at] += sumRange<T>(at, count * size, size, [&](int64_t term) { return arrays[term]; });
  });
}

struct Gpu {
  template <class T> static void clear(T* result, int64_t count) { setBytes(result, 0, count * sizeof(T)); }

  template <class T> static void forward(T* output, const PatchOperands<T>& call) {
    forChunks(call, 0, [&](const Chunk<T>& chunk) {
      sumTerms<T>(call.isDistance, {outputsOf(output, chunk), chunk.filters, chunk.patches});
    });
  }

  template <class T> static void inputGradient(T* result, const T* grad, const PatchOperands<T>& call) {
    forChunks(call, call.patchSize * call.grid.positions, [&](const Chunk<T>& chunk) {
      const Stack<T> ofPatches = {chunk.spare, chunk.slices, call.patchSize, call.grid.positions};
      sumTerms<T>(call.isDistance, {ofPatches, chunk.filters.transposed(), outputsOf(grad, chunk), chunk.patches});
      if (call.isNormalized) denormalizeGradient(ofPatches.data, chunk.columns);
      foldPatches(result + chunk.first * call.channels * call.grid.plane, chunk.slices * call.channels, ofPatches.data,
                  call.grid);
    });
  }

  template <class T> static void weightGradient(T* result, const T* grad, const PatchOperands<T>& call) {
    const int64_t groupSize = call.filters * call.patchSize;
    clear(result, call.groups * groupSize);
    forChunks(call, groupSize, [&](const Chunk<T>& chunk) {
      const Stack<T> ofFilters = {chunk.spare, chunk.slices, call.filters, call.patchSize};
      sumTerms<T>(call.isDistance, {ofFilters.transposed(), chunk.patches, outputsOf(grad, chunk).transposed(),
                                    chunk.filters.transposed()});
      addArrays(result, ofFilters.data, chunk.slices / call.groups, call.groups * groupSize);
    });
  }
};

} // namespace

X_KERNELS(patchConvolution) { addPatchConvolutionKernels<Gpu>(kernels); }

} // namespace x::gpu
