// An Adam step on a gradient that is a matrix product. Each element of it is used up while it is in a register.
#include "contracts/optimizer/adam_product.h"

#include "kernels/product/tiled_product.h"

namespace x::gpu {
namespace {

template <class T> struct StepOnProduct {
  AdamProduct<T> call;

  __device__ T left(int64_t, int64_t unit, int64_t sample) const { return call.gradient[sample * call.units + unit]; }
  __device__ T right(int64_t, int64_t sample, int64_t column) const {
    return call.inputs[sample * call.width + column];
  }
  __device__ void store(int64_t, int64_t unit, int64_t column, T grad) const {
    call.adam.apply(*call.weight.at(unit, column), grad, *call.mean.at(unit, column), *call.square.at(unit, column));
  }
};

struct Gpu {
  template <class T> static void step(const AdamProduct<T>& call) {
    tiledProduct<T>({1, call.units, call.width, call.batch, false, false}, StepOnProduct<T>{call});
  }
};

} // namespace

X_KERNELS(adamProduct) { kernels.add<adamProduct<Gpu>>("adamProduct"); }

} // namespace x::gpu
