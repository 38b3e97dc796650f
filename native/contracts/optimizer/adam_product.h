// An Adam step on a gradient that is a matrix product, and is never stored.
#pragma once

#include "contracts/contract.h"
#include "contracts/optimizer/adam.h"

namespace x {

/// A matrix whose rows are contiguous, and may lie apart.
template <class T> struct SpacedRows {
  T* data;
  int64_t stride;

  X_INLINE T* at(int64_t row, int64_t column) const { return data + row * stride + column; }
};

/// The weights are [units, width], `gradient` is [batch, units] and `inputs` is [batch, width].
template <class T> struct AdamProduct {
  SpacedRows<T> weight, mean, square;
  AdamStep<T> adam;
  const T *gradient, *inputs;
  int64_t batch, units, width;
};

/// One step on `weight` for the gradient gradientᵀ · inputs. The weight and its two averages may be a range of the
/// columns of wider matrices.
template <class Device>
void adamProduct(const Output& weight, const Output& mean, const Output& square, const View& gradient,
                 const View& inputs, double step, double lr, double beta1, double beta2, double eps, double weightDecay,
                 bool decoupledWeightDecay, bool maximize) {
  const int64_t units = weight.size(0), width = weight.size(1), batch = inputs.size(0);
  require(weight.numel() > 0 && batch > 0, "the weight or the batch is empty");
  visitFloat(weight.dtype, [&]<class T>() {
    const auto rowsOf = [&](const Output& view) {
      view.requireShape({units, width});
      require(width == 1 || view.strides[1] == 1, "the elements of each row must be adjacent");
      return SpacedRows<T>{view.strided<T>(), view.strides[0]};
    };
    const AdamStep<T> adam({step, lr, beta1, beta2, eps, weightDecay, decoupledWeightDecay, maximize});
    Device::step(AdamProduct<T>{rowsOf(weight), rowsOf(mean), rowsOf(square), adam, gradient.dense<T>({batch, units}),
                                inputs.dense<T>({batch, width}), batch, units, width});
  });
}

} // namespace x
