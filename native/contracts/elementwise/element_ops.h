// One functor for each element-wise operation, named as its kernel is. It takes and returns the type to compute in.
#pragma once

#include "contracts/elementwise/element_math.h"

#define X_OP(name, parameters, ...)                                                        \
  struct name##Op {                                                                        \
    template <class T> X_INLINE static auto apply parameters {                             \
      if constexpr (std::is_same_v<decltype(__VA_ARGS__), bool>) return Bool(__VA_ARGS__); \
      else return T(__VA_ARGS__);                                                          \
    }                                                                                      \
  }

namespace x {

/// The compute types that an operation has loops for.
enum class Domain { Integers, Floats, All };

/// The type of a pointer to a functor's `apply`, for one of the compute types of its domain.
template <class Op, Domain domain>
using ApplyOf = decltype(&Op::template apply<std::conditional_t<domain == Domain::Integers, int32_t, float>>);

/// The number of a function's parameters.
template <class Result, class... Operands> constexpr int arityOf(Result (*)(Operands...)) {
  return sizeof...(Operands);
}

} // namespace x

namespace x::ops {

/// `function(x)` for floats. An integer is whole already.
#define X_ROUNDED(function, x) (std::is_integral_v<T> ? x : T(function(x)))

template <class T> X_INLINE T largerOrNan(T a, T b) { return (a > b) | (a != a) ? a : b; }
template <class T> X_INLINE T smallerOrNan(T a, T b) { return (a < b) | (a != a) ? a : b; }

// Integer division by 0 is refused by a check of its own. Here it, and the overflow of -1, only must not trap.
template <class T> X_INLINE T truncatedQuotient(T a, T b) {
  if constexpr (std::is_integral_v<T>) return b == 0 ? 0 : b == -1 ? -a : a / b;
  else return std::trunc(a / b);
}

template <class T> X_INLINE T truncatedRemainder(T a, T b) {
  if constexpr (std::is_integral_v<T>) return b == 0 || b == -1 ? 0 : a % b;
  else return std::fmod(a, b);
}

template <class T> X_INLINE T flooredRemainder(T a, T b) {
  const T rest = truncatedRemainder(a, b);
  return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

template <class T> X_INLINE T flooredQuotient(T a, T b) {
  const T rest = truncatedRemainder(a, b), borrow = rest != 0 && (rest < 0) != (b < 0);
  if constexpr (std::is_integral_v<T>) return truncatedQuotient(a, b) - borrow;
  else {
    // floor(a / b) would be wrong where the quotient rounds up to a whole number.
    const T quotient = std::nearbyint((a - rest) / b - borrow);
    return b == 0 ? a / b : quotient == 0 ? std::copysign(T(0), a / b) : quotient;
  }
}

template <class T> X_INLINE T power(T base, T exponent) {
  if constexpr (std::is_floating_point_v<T>) return std::pow(base, exponent);
  else {
    if (exponent < 0) return base == 1 || base == -1 ? (exponent & 1 ? base : 1) : 0;
    T result = 1;
    for (; exponent != 0; exponent >>= 1, base *= base)
      if (exponent & 1) result *= base;
    return result;
  }
}

template <class T> X_INLINE T logOfSummedExps(T a, T b) {
  // Equal infinities have no difference.
  return largerOrNan(a, b) + math::log1p(math::exp(a == b ? T(0) : -std::abs(a - b)));
}

template <class T> X_INLINE bool isClose(T a, T b, T relative, T absolute) {
  const T distance = std::abs(a - b);
  return (a == b) | ((distance < std::numeric_limits<T>::infinity()) & (distance <= absolute + relative * std::abs(b)));
}

X_OP(abs, (T x), std::abs(x));
X_OP(neg, (T x), -x);
X_OP(sign, (T x), x > 0 ? T(1) : x < 0 ? T(-1) : T(0));
X_OP(ceil, (T x), X_ROUNDED(std::ceil, x));
X_OP(floor, (T x), X_ROUNDED(std::floor, x));
X_OP(trunc, (T x), X_ROUNDED(std::trunc, x));
X_OP(round, (T x), X_ROUNDED(std::nearbyint, x));
X_OP(square, (T x), x * x);
X_OP(relu, (T x), x < 0 ? T(0) : x);
X_OP(add, (T a, T b), a + b);
X_OP(sub, (T a, T b), a - b);
X_OP(mul, (T a, T b), a * b);
X_OP(addScaled, (T a, T b, T alpha), a + alpha * b);
X_OP(pow, (T a, T b), power(a, b));
X_OP(maximum, (T a, T b), largerOrNan(a, b));
X_OP(minimum, (T a, T b), smallerOrNan(a, b));
X_OP(remainder, (T a, T b), flooredRemainder(a, b));
X_OP(fmod, (T a, T b), truncatedRemainder(a, b));
X_OP(floorDiv, (T a, T b), flooredQuotient(a, b));
X_OP(truncDiv, (T a, T b), truncatedQuotient(a, b));
X_OP(clamp, (T x, T low, T high), smallerOrNan(largerOrNan(x, low), high));
X_OP(addcmul, (T x, T a, T b, T value), x + value * a * b);
X_OP(where, (T condition, T a, T b), condition != 0 ? a : b);

X_OP(eq, (T a, T b), a == b);
X_OP(ne, (T a, T b), a != b);
X_OP(lt, (T a, T b), a < b);
X_OP(le, (T a, T b), a <= b);
X_OP(gt, (T a, T b), a > b);
X_OP(ge, (T a, T b), a >= b);
X_OP(logicalAnd, (T a, T b), a != 0 && b != 0);
X_OP(logicalOr, (T a, T b), a != 0 || b != 0);
X_OP(logicalXor, (T a, T b), (a != 0) != (b != 0));
X_OP(isclose, (T a, T b, T relative, T absolute), isClose(a, b, relative, absolute));

X_OP(bitwiseAnd, (T a, T b), a & b);
X_OP(bitwiseOr, (T a, T b), a | b);
X_OP(bitwiseXor, (T a, T b), a ^ b);

X_OP(frac, (T x), x - std::trunc(x));
X_OP(reciprocal, (T x), 1 / x);
X_OP(sqrt, (T x), std::sqrt(x));
X_OP(rsqrt, (T x), 1 / std::sqrt(x));
X_OP(div, (T a, T b), a / b);
X_OP(addcdiv, (T x, T a, T b, T value), x + value * a / b);
X_OP(lerp, (T a, T b, T weight), weight < T(0.5) ? a + weight * (b - a) : b - (b - a) * (1 - weight));

X_OP(exp, (T x), math::exp(x));
X_OP(expm1, (T x), math::expm1(x));
X_OP(log, (T x), math::log(x));
X_OP(log1p, (T x), math::log1p(x));
X_OP(sigmoid, (T x), math::sigmoid(x));
X_OP(logit, (T x), math::log(x / (1 - x)));
X_OP(tanh, (T x), math::tanh(x));
X_OP(erf, (T x), math::erf(x));
X_OP(logaddexp, (T a, T b), logOfSummedExps(a, b));

X_OP(exp2, (T x), std::exp2(x));
X_OP(log2, (T x), std::log2(x));
X_OP(log10, (T x), std::log10(x));
X_OP(sin, (T x), std::sin(x));
X_OP(cos, (T x), std::cos(x));
X_OP(tan, (T x), std::tan(x));
X_OP(asin, (T x), std::asin(x));
X_OP(acos, (T x), std::acos(x));
X_OP(atan, (T x), std::atan(x));
X_OP(sinh, (T x), std::sinh(x));
X_OP(cosh, (T x), std::cosh(x));
X_OP(asinh, (T x), std::asinh(x));
X_OP(acosh, (T x), std::acosh(x));
X_OP(atanh, (T x), std::atanh(x));
X_OP(erfc, (T x), std::erfc(x));
X_OP(atan2, (T a, T b), std::atan2(a, b));
X_OP(hypot, (T a, T b), std::hypot(a, b));

X_OP(squareGradient, (T grad, T x), 2 * grad * x);
X_OP(reluGradient, (T grad, T y), y <= 0 ? T(0) : grad);
X_OP(sigmoidGradient, (T grad, T y), grad * (1 - y) * y);
X_OP(tanhGradient, (T grad, T y), grad * (1 - y * y));
X_OP(clampGradient, (T grad, T x, T low, T high), (x >= low) & (x <= high) ? grad : T(0));

} // namespace x::ops
