// The updates of Adam and SGD. `Device::forWeights(count, work, update)` calls `update(index)` for each weight.
#pragma once

#include "contracts/contract.h"
#include "contracts/optimizer/adam.h"

namespace x {

template <class T, bool isAmsgrad> struct AdamUpdate {
  AdamStep<T> adam;
  const T* grad;
  T *weight, *mean, *square, *largest;

  X_INLINE void operator()(int64_t at) const {
    if constexpr (isAmsgrad) adam.apply(weight[at], grad[at], mean[at], square[at], largest[at]);
    else adam.apply(weight[at], grad[at], mean[at], square[at]);
  }
};

template <class Device>
void adamStep(const Output& weights, const View& gradient, const Output& means, const Output& squares,
              const std::optional<Output>& largestSquares, double step, double lr, double beta1, double beta2,
              double eps, double weightDecay, bool decoupledWeightDecay, bool maximize) {
  visitFloat(weights.dtype, [&]<class T>() {
    const int64_t count = weights.numel();
    const AdamStep<T> adam({step, lr, beta1, beta2, eps, weightDecay, decoupledWeightDecay, maximize});
    const T* grad = gradient.flat<T>(count);
    T *weight = weights.dense<T>(), *mean = means.flat<T>(count), *square = squares.flat<T>(count);
    T* largest = optionalVector<T>(largestSquares, count);
    if (largest) Device::forWeights(count, 4, AdamUpdate<T, true>{adam, grad, weight, mean, square, largest});
    else Device::forWeights(count, 4, AdamUpdate<T, false>{adam, grad, weight, mean, square, largest});
  });
}

template <class T> struct PlainDescent {
  const T* grad;
  T* weight;
  T rate, sign, penalty;

  X_INLINE T slope(int64_t at) const { return sign * grad[at] + (penalty != 0 ? penalty * weight[at] : T(0)); }
  X_INLINE void operator()(int64_t at) const { weight[at] -= rate * slope(at); }
};

template <class T> struct MomentumDescent {
  PlainDescent<T> plain;
  T* velocity;
  /// The last is a flag, as wide as the rest so that a loop vectorises.
  T keep, share, lookAhead;

  X_INLINE void operator()(int64_t at) const {
    const T direction = plain.slope(at), speed = keep * velocity[at] + share * direction;
    velocity[at] = speed;
    plain.weight[at] -= plain.rate * (lookAhead != 0 ? direction + keep * speed : speed);
  }
};

template <class Device>
void sgdStep(const Output& weights, const View& gradient, const std::optional<Output>& velocities, double lr,
             double momentum, double dampening, double weightDecay, bool nesterov, bool maximize) {
  visitFloat(weights.dtype, [&]<class T>() {
    const int64_t count = weights.numel();
    const PlainDescent<T> plain = {gradient.flat<T>(count), weights.dense<T>(), T(lr), T(maximize ? -1 : 1),
                                   T(weightDecay)};
    if (!velocities) return Device::forWeights(count, 1, plain);
    Device::forWeights(
        count, 2, MomentumDescent<T>{plain, velocities->flat<T>(count), T(momentum), T(1 - dampening), T(nesterov)});
  });
}

} // namespace x
