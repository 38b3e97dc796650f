// What a product or a convolution does to its sums before they leave the cache.
#pragma once

#include "cpu/inference/element_steps.h"

namespace x::X_ISA {

/// result = curve(clamp(sum + bias + residual)), where the last dimension of the result holds the filters.
struct Epilogue {
  const float* bias = nullptr;
  /// Laid out as the result.
  const float* residual = nullptr;
  float low = -math::detail::infinity, high = math::detail::infinity;
  ElementLoop curve = nullptr;

  Epilogue() = default;

  /// `curveCode` is that of an element step of one operand, or negative.
  Epilogue(const Output& out, const std::optional<View>& biases, const std::optional<View>& residuals, double lowest,
           double highest, int64_t curveCode)
      : bias(biases ? biases->flat<float>(out.size(-1)) : nullptr),
        residual(residuals ? residuals->flat<float>(out.numel()) : nullptr),
        low(float(lowest)),
        high(float(highest)) {
    if (curveCode < 0) return;
    require(elementStep(curveCode).arity == 1, "an activation takes one operand");
    curve = elementStep(curveCode).loop;
  }

  template <class Count> X_INLINE Vec<float> biasAt(int64_t filter, Count count) const {
    return bias ? loadFirst(bias + filter, count) : Vec<float>{};
  }

  /// Stores `count` sums that already have their bias at `out + at`. NaN stays NaN.
  template <class Count> X_INLINE void finish(float* out, int64_t at, Vec<float> sums, Count count) const {
    if (residual) sums += loadFirst(residual + at, count);
    const Vec<float> lows = splat(low), highs = splat(high);
    sums = lows > sums ? lows : sums;
    storeFirst(out + at, highs < sums ? highs : sums, count);
  }

  /// The last part, on a run of results that `finish` has stored.
  X_INLINE void applyCurve(float* results, int64_t count) const {
    const void* const operand = results;
    if (curve) curve(results, &operand, count);
  }
};

} // namespace x::X_ISA
