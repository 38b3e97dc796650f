// The activations of @x/nn and their gradients, as element-wise functors. `curves.ts` there has each in plain
// operations.
#pragma once

#include "contracts/elementwise/element_ops.h"

namespace x::ops {

X_INLINE double normalCdf(double x) { return 0.5 * std::erfc(-0.7071067811865476 * x); }

/// Half the work of going through erf. Both polynomials are minimax fits, and together are off by less than 2e-7.
X_INLINE float normalCdf(float x) {
  using namespace math::detail;
  // log2 Φ(-|x|), which keeps falling beyond the fitted range. Its power becomes exactly 0 at -127.
  const float fitted = polynomial(std::abs(x), -1.0f, -1.15110604f, -4.59198281e-1f, -5.25336138e-2f, 7.12686616e-3f,
                                  -1.91704307e-4f, -1.61293526e-4f, 3.37377533e-5f, -2.33494393e-6f);
  const float exponent = fitted > -127 ? fitted : -127, shifted = exponent + roundingShift;
  const float tail = powerOfTwo<float>(bitCast<int32_t>(shifted) - bitCast<int32_t>(roundingShift)) *
                     polynomial(exponent - (shifted - roundingShift), 1.0f, 6.93146978e-1f, 2.40222420e-1f,
                                5.55073376e-2f, 9.67151800e-3f, 1.32647425e-3f);
  return x < 0 ? tail : 1 - tail;
}

template <class T> X_INLINE T normalDensity(T x) { return T(0.3989422804014327) * math::exp(T(-0.5) * x * x); }

/// The tanh approximation of Φ is the sigmoid of geluScale (x + geluCubic x³).
inline constexpr double geluScale = 1.5957691216057308, geluCubic = 0.044715;

template <class T> X_INLINE T geluGate(T x) { return math::sigmoid(T(geluScale) * x * (1 + T(geluCubic) * x * x)); }

template <class T> X_INLINE T geluTanhSlope(T x) {
  const T gate = geluGate(x);
  return gate + gate * (1 - gate) * x * T(geluScale) * (1 + T(3 * geluCubic) * x * x);
}

template <class T> X_INLINE T siluSlope(T x) {
  const T gate = math::sigmoid(x);
  return gate * (1 + x * (1 - gate));
}

/// ln(1 + e^x), without overflow.
template <class T> X_INLINE T softRelu(T x) { return (x < 0 ? T(0) : x) + math::log1p(math::exp(-std::abs(x))); }

/// tanh ln(1 + e^x) is n / (n + 2) for n = e^x (e^x + 2), and rounds to 1 long before that overflows.
template <class T> X_INLINE T mishGate(T x) {
  const T power = math::exp(x > 20 ? T(20) : x), grown = power * (power + 2);
  return grown / (grown + 2);
}

template <class T> X_INLINE T mishSlope(T x) {
  const T gate = mishGate(x);
  return gate + x * math::sigmoid(x) * (1 - gate * gate);
}

template <class T> X_INLINE T limited(T x, T low, T high) { return x < low ? low : x > high ? high : x; }

/// `?:` with both sides computed, since a branch around a long computation would keep the loop from vectorising.
template <class T> X_INLINE T either(bool condition, T a, T b) { return condition ? a : b; }

X_OP(hardtanh, (T x, T low, T high), limited(x, low, high));
X_OP(hardtanhGradient, (T grad, T x, T low, T high), (x <= low) | (x >= high) ? T(0) : grad);
X_OP(leakyRelu, (T x, T slope), x > 0 ? x : x * slope);
X_OP(leakyReluGradient, (T grad, T x, T slope), x > 0 ? grad : grad * slope);
X_OP(elu, (T x, T alpha, T scale), either(x > 0, x, alpha * math::expm1(x)) * scale);
X_OP(eluGradient, (T grad, T x, T alpha, T scale), either(x <= 0, grad * alpha * math::exp(x), grad) * scale);
X_OP(celu, (T x, T alpha), either(x > 0, x, alpha * math::expm1(x / alpha)));
X_OP(celuGradient, (T grad, T x, T alpha), either(x <= 0, grad * math::exp(x / alpha), grad));
X_OP(gelu, (T x), x * normalCdf(x));
X_OP(geluGradient, (T grad, T x), (normalCdf(x) + x * normalDensity(x)) * grad);
X_OP(geluTanh, (T x), x * geluGate(x));
X_OP(geluTanhGradient, (T grad, T x), grad * geluTanhSlope(x));
X_OP(silu, (T x), x / (1 + math::exp(-x)));
X_OP(siluGradient, (T grad, T x), grad * siluSlope(x));
X_OP(mish, (T x), x * mishGate(x));
X_OP(mishGradient, (T grad, T x), grad * mishSlope(x));
X_OP(softplus, (T x, T beta, T threshold), either(x * beta > threshold, x, softRelu(x * beta) / beta));
X_OP(softplusGradient, (T grad, T x, T beta, T threshold), either(x * beta > threshold, grad, grad * math::sigmoid(x * beta)));
X_OP(logSigmoid, (T x), -softRelu(-x));
X_OP(logSigmoidGradient, (T grad, T x), grad / (1 + math::exp(x)));
X_OP(softsign, (T x), x / (1 + std::abs(x)));
X_OP(softsignGradient, (T grad, T x), grad / ((1 + std::abs(x)) * (1 + std::abs(x))));
X_OP(hardsigmoid, (T x), limited<T>(x + 3, 0, 6) / 6);
X_OP(hardsigmoidGradient, (T grad, T x), std::abs(x) < 3 ? grad / 6 : T(0));
X_OP(hardswish, (T x), limited<T>(x + 3, 0, 6) / 6 * x);
X_OP(hardswishGradient, (T grad, T x), x <= -3 ? T(0) : x < 3 ? grad * (x / 3 + T(0.5)) : grad);

} // namespace x::ops
