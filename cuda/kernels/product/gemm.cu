// Matrices, or equal batches of them, with any strides; then a bias for each column; then ReLU.
#include "kernels/elementwise/strided.h"
#include "kernels/product/tiled_product.h"

namespace x::gpu {
namespace {

template <class T> struct Gemm {
  /// From a batch to its offsets in `out`, `a` and `b`.
  Layout<3> batches;
  T* out;
  const T *a, *b, *bias;
  int64_t columns, aRowStride, aDepthStride, bDepthStride, bColumnStride;
  bool relu;
  int64_t matrixSize;

  __device__ int64_t startOf(int64_t batch, int array) const {
    int64_t at[3];
    batches.offsetsOf(batch, at);
    return at[array];
  }
  __device__ T left(int64_t batch, int64_t row, int64_t k) const {
    return a[startOf(batch, 1) + row * aRowStride + k * aDepthStride];
  }
  __device__ T right(int64_t batch, int64_t k, int64_t column) const {
    return b[startOf(batch, 2) + k * bDepthStride + column * bColumnStride];
  }
  __device__ void store(int64_t batch, int64_t row, int64_t column, T sum) const {
    if (bias) sum += bias[column];
    out[matrixSize * batch + row * columns + column] = relu && sum < 0 ? T(0) : sum;
  }
};

void gemm(const Output& out, const View& a, const View& b, const std::optional<View>& bias, bool relu) {
  requireProduct(out, a, b);
  if (out.numel() == 0) return;
  const int last = out.ndim - 1;
  const int64_t rows = out.size(-2), columns = out.size(-1);
  View leading[] = {out, a, b};
  for (View& view : leading) view.ndim -= 2;
  const View* arrays[] = {leading, leading + 1, leading + 2};
  visitAccumulator(out.dtype, [&]<class T>() {
    tiledProduct<T>({leading[0].numel(), rows, columns, a.size(-1), a.strides[last] == 1, b.strides[last] != 1},
                    Gemm<T>{Layout<3>(arrays), out.dense<T>(), a.strided<T>(), b.strided<T>(),
                            bias ? bias->flat<T>(columns) : nullptr, columns, a.strides[last - 1], a.strides[last],
                            b.strides[last - 1], b.strides[last], relu, rows * columns});
  });
}

} // namespace

X_KERNELS(gemm) { kernels.add<gemm>("gemm"); }

} // namespace x::gpu
