// A matrix product through shared memory, of operands that need not exist as matrices. The problem is an object with
//
//   __device__ T left(batch, row, k), right(batch, k, column); and __device__ void store(batch, row, column, T sum).
//
// Each is called only inside the sizes, and `store` once for each element.
#pragma once

#include "runtime/launch.h"

namespace x::gpu {

struct ProductShape {
  int64_t batches, rows, columns, depth;
  /// Whether neighbours along k lie side by side in memory. Threads then read in that order.
  bool isLeftAlongDepth, isRightAlongDepth;
};

/// A block makes 64 × 64 results, and each of its threads 4 × 4 of them in registers.
inline constexpr int tileSide = 64, tileDepth = 16, threadSide = 4, threadsAcross = tileSide / threadSide;

template <class T, class Problem>
__global__ void __launch_bounds__(blockThreads, 1)
    tiledProductKernel(ProductShape shape, const __grid_constant__ Problem problem) {
  // The odd row length spreads a column over the memory banks.
  __shared__ T left[tileDepth][tileSide + 1], right[tileDepth][tileSide + 1];
  const int64_t across = ceilDiv(shape.columns, tileSide), down = ceilDiv(shape.rows, tileSide);
  const int x = threadIdx.x % threadsAcross, y = threadIdx.x / threadsAcross;
  for (int64_t tile = blockIdx.x; tile < shape.batches * down * across; tile += gridDim.x) {
    const int64_t column = tile % across * tileSide, row = tile / across % down * tileSide,
                  batch = tile / across / down;
    T sums[threadSide][threadSide] = {};
    for (int64_t start = 0; start < shape.depth; start += tileDepth) {
      X_ROLLED for (int at = threadIdx.x; at < tileDepth * tileSide; at += blockThreads) {
        int k = shape.isLeftAlongDepth ? at % tileDepth : at / tileSide,
            side = shape.isLeftAlongDepth ? at / tileDepth : at % tileSide;
        left[k][side] =
            start + k < shape.depth && row + side < shape.rows ? problem.left(batch, row + side, start + k) : T(0);
        k = shape.isRightAlongDepth ? at % tileDepth : at / tileSide,
        side = shape.isRightAlongDepth ? at / tileDepth : at % tileSide;
        right[k][side] = start + k < shape.depth && column + side < shape.columns
                             ? problem.right(batch, start + k, column + side)
                             : T(0);
      }
      __syncthreads();
      for (int k = 0; k < tileDepth; ++k)
        X_UNROLL for (int i = 0; i < threadSide; ++i) X_UNROLL for (int j = 0; j < threadSide; ++j) sums[i][j] +=
            left[k][y + i * threadsAcross] * right[k][x + j * threadsAcross];
      __syncthreads();
    }
    X_UNROLL for (int i = 0; i < threadSide; ++i) {
      X_UNROLL for (int j = 0; j < threadSide; ++j) {
        const int64_t ownRow = row + y + i * threadsAcross, ownColumn = column + x + j * threadsAcross;
        if (ownRow < shape.rows && ownColumn < shape.columns) problem.store(batch, ownRow, ownColumn, sums[i][j]);
      }
    }
  }
}

template <class T, class Problem> void tiledProduct(const ProductShape shape, const Problem problem) {
  const int64_t results = shape.batches * shape.rows * shape.columns;
  if (results == 0) return;
  if (shape.rows >= threadSide && shape.columns >= threadSide) {
    const int64_t tiles = shape.batches * ceilDiv(shape.rows, tileSide) * ceilDiv(shape.columns, tileSide);
    return launch(tiledProductKernel<T, Problem>, blocksFor(tiles), blockThreads, shape, problem);
  }
  // A tile would be nearly empty.
  forEach(results, [=] __device__(int64_t at) {
    const int64_t column = at % shape.columns, row = at / shape.columns % shape.rows,
                  batch = at / shape.columns / shape.rows;
    T sum = 0;
    X_ROLLED for (int64_t k = 0; k < shape.depth; ++k) sum +=
        problem.left(batch, row, k) * problem.right(batch, k, column);
    problem.store(batch, row, column, sum);
  });
}

} // namespace x::gpu
