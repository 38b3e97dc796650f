#include "cpu/convolution/one_by_one.h"

#include "cpu/product/gemm.h"

namespace x::X_ISA {

bool suitsOneByOne(const Window& window) {
  // Small images would leave lanes idle. The general convolution lays them side by side.
  bool suits = window.tapCount == 1 && window.inputPlane >= 128;
  for (int dim = 0; dim < window.rank && suits; ++dim) suits = window.stride[dim] == 1 && window.padding[dim] == 0;
  return suits;
}

template <class T>
void convolveOneByOne(int64_t plane, const Workload& work, T* output, const T* input, const T* weight, const T* bias) {
  const int64_t channels = work.channels, filters = work.filters;
  forProducts(work.images * work.groups, filters, plane, channels, [&](int64_t begin, int64_t end) {
    for (int64_t slab = begin; slab < end; ++slab) {
      const int64_t filter = slab % work.groups * filters;
      const Matrix<T> own = {weight + filter * channels, channels, 1},
                      image = {input + slab * channels * plane, plane, 1};
      Product<T> product = {filters, plane, channels, own, image, output + slab * filters * plane, plane};
      product.rowBias = bias ? bias + filter : nullptr;
      multiply(product);
    }
  });
}

template void convolveOneByOne(int64_t, const Workload&, float*, const float*, const float*, const float*);
template void convolveOneByOne(int64_t, const Workload&, double*, const double*, const double*, const double*);

} // namespace x::X_ISA
