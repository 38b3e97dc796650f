// Adam's update of one element, for any kernel that has a gradient at hand.
#pragma once

#include <cmath>
#include <limits>

#include "contracts/dtype.h"

namespace x {

/// The options of `Adam` in @x/nn/optim. `step` counts from 1, and includes the update being made.
struct AdamOptions {
  double step, lr, beta1, beta2, eps, weightDecay;
  bool decoupledWeightDecay, maximize;
};

/// The constants of one step. Its functions have no branches, so that a loop over them vectorises.
template <class T> class AdamStep {
public:
  X_INLINE explicit AdamStep(const AdamOptions& options)
      : sign(options.maximize ? -1 : 1),
        penalty(T(options.decoupledWeightDecay ? 0 : options.weightDecay)),
        shrink(T(options.decoupledWeightDecay ? 1 - options.lr * options.weightDecay : 1)),
        meanShare(T(1 - options.beta1)),
        beta2(T(options.beta2)),
        squareShare(T(1 - options.beta2)),
        rate(T(options.lr / (1 - std::pow(options.beta1, options.step)))),
        rootCorrection(T(1 / std::sqrt(1 - std::pow(options.beta2, options.step)))),
        eps(T(options.eps)),
        negligible(options.eps > 0 ? std::numeric_limits<T>::min() : 0) {}

  /// Updates a weight, and the moving averages of its gradient and of that one's square.
  X_INLINE void apply(T& weight, T grad, T& mean, T& square) const {
    average(weight, grad, mean, square);
    descend(weight, mean, square);
  }

  /// `apply` for AMSGrad, which divides by the largest average square so far.
  X_INLINE void apply(T& weight, T grad, T& mean, T& square, T& largest) const {
    average(weight, grad, mean, square);
    largest = largest > square ? largest : square;
    descend(weight, mean, largest);
  }

  /// The first half of `apply`.
  X_INLINE void average(T weight, T grad, T& mean, T& square) const {
    grad = sign * grad + (penalty != 0 ? penalty * weight : T(0));
    mean = flushed(mean + meanShare * (grad - mean));
    square = flushed(beta2 * square + squareShare * grad * grad);
  }

  /// The second half.
  X_INLINE void descend(T& weight, T mean, T square) const {
    weight = shrink * weight - rate * mean / (std::sqrt(square) * rootCorrection + eps);
  }

private:
  /// The averages of an idle weight would decay into subnormal numbers and stay there, which many processors are slow
  /// on.
  X_INLINE T flushed(T value) const { return std::abs(value) < negligible ? T(0) : value; }

  T sign, penalty, shrink, meanShare, beta2, squareShare, rate, rootCorrection, eps, negligible;
};

} // namespace x
