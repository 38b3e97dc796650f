// The matrix product, through shared memory.
#include "contracts/product/gemm.h"

#include "kernels/elementwise/strided.h"
#include "kernels/product/tiled_product.h"

namespace x::gpu {
namespace {

template <class T> struct Gemm {
  /// From a batch to its offsets in `a` and `b`.
  Layout<2> batches;
  T* out;
  Matrix<T> a, b;
  const T* bias;
  int64_t columns, matrixSize;
  bool relu;

  __device__ int64_t startOf(int64_t batch, int operand) const {
    int64_t at[2];
    batches.offsetsOf(batch, at);
    return at[operand];
  }
  __device__ T left(int64_t batch, int64_t row, int64_t k) const { return a.from(row, k).data[startOf(batch, 0)]; }
  __device__ T right(int64_t batch, int64_t k, int64_t column) const {
    return b.from(k, column).data[startOf(batch, 1)];
  }
  __device__ void store(int64_t batch, int64_t row, int64_t column, T sum) const {
    if (bias) sum += bias[column];
    out[matrixSize * batch + row * columns + column] = relu && sum < 0 ? T(0) : sum;
  }
};

Layout<2> layoutOf(const BatchDims& dims) {
  View a = {};
  View b = {};
  a.ndim = b.ndim = dims.count;
  for (int dim = 0; dim < dims.count; ++dim) {
    a.shape[dim] = b.shape[dim] = dims.shape[dim];
    a.strides[dim] = dims.aStrides[dim];
    b.strides[dim] = dims.bStrides[dim];
  }
  const View* arrays[] = {&a, &b};
  return Layout<2>(arrays);
}

struct Gpu {
  template <class T> static void multiplyBatches(T* out, const GemmOperands<T>& call) {
    const Gemm<T> problem = {.batches = layoutOf(call.batchDims),
                             .out = out,
                             .a = call.a,
                             .b = call.b,
                             .bias = call.bias,
                             .columns = call.columns,
                             .matrixSize = call.rows * call.columns,
                             .relu = call.relu};
    const ProductShape shape = {.batches = call.batches,
                                .rows = call.rows,
                                .columns = call.columns,
                                .depth = call.depth,
                                .isLeftAlongDepth = call.a.columnStride == 1,
                                .isRightAlongDepth = call.b.columnStride != 1};
    tiledProduct<T>(shape, problem);
  }
};

} // namespace

X_KERNELS(gemm) { kernels.add<gemm<Gpu>>("gemm"); }

} // namespace x::gpu
