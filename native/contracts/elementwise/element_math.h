// Elementary functions without branches, so that loops over them vectorise. Each takes a float, a double or a vector
// of either. For floats the error is a few units in the last place; doubles go to the C library.
#pragma once

#include <cmath>
#include <limits>

#include "contracts/dtype.h"

namespace x::math {
namespace detail {

template <class F> struct Lanes {
  using Scalar = std::remove_cvref_t<decltype(F{}[0])>;
  using Bits = decltype(F{} < F{});
};
template <class F>
requires std::is_arithmetic_v<F>
struct Lanes<F> {
  using Scalar = F;
  using Bits = std::conditional_t<sizeof(F) == 4, int32_t, int64_t>;
};

template <class F> using Bits = typename Lanes<F>::Bits;
template <class F> inline constexpr bool isFloat = std::is_same_v<typename Lanes<F>::Scalar, float>;

template <class F> X_INLINE F all(float value) { return value - F{}; }

template <class F, class Function> X_INLINE F eachLane(F x, Function function) {
  if constexpr (std::is_arithmetic_v<F>) return function(x);
  else {
    for (unsigned lane = 0; lane < sizeof(F) / sizeof(double); ++lane) x[lane] = function(x[lane]);
    return x;
  }
}

/// c0 + c1 x + c2 x² + …
template <class F, class... Rest> X_INLINE F polynomial(F x, float first, Rest... rest) {
  if constexpr (sizeof...(rest) == 0) return all<F>(first);
  else return first + x * polynomial(x, rest...);
}

template <class F> X_INLINE F powerOfTwo(Bits<F> exponent) { return bitCast<F>((exponent + 127) << 23); }

template <class F> X_INLINE F withSignOf(F magnitude, F x) {
  return bitCast<F>(bitCast<Bits<F>>(magnitude) | (bitCast<Bits<F>>(x) & INT32_MIN));
}

template <class F> X_INLINE F magnitudeOf(F x) { return bitCast<F>(bitCast<Bits<F>>(x) & INT32_MAX); }

/// NaN stays NaN.
template <class F> X_INLINE F within(F x, float low, float high) {
  x = x < low ? all<F>(low) : x;
  return x > high ? all<F>(high) : x;
}

/// Adding it to a small float leaves the nearest integer in the low bits.
inline constexpr float roundingShift = 0x1.8p23f;
/// ln 2 in two parts, of which the first has so few bits that its product with an exponent is exact.
inline constexpr float ln2High = 0.693359375f, ln2Low = -2.12194440e-4f;
inline constexpr float infinity = std::numeric_limits<float>::infinity();

/// Returns p and sets n so that e^x = 2^n (1 + p).
template <class F> X_INLINE F splitExp(F x, Bits<F>& n) {
  const F shifted = x * 1.44269504f + roundingShift, whole = shifted - roundingShift;
  n = bitCast<Bits<F>>(shifted) - bitCast<int32_t>(roundingShift);
  const F r = x - whole * ln2High - whole * ln2Low;
  return r +
         r * r * polynomial(r, 0.5f, 1.66666667e-1f, 4.16664649e-2f, 8.33329847e-3f, 1.39336504e-3f, 1.98992851e-4f);
}

} // namespace detail

template <class F> X_INLINE F exp(F x) {
  using namespace detail;
  if constexpr (!isFloat<F>) return eachLane(x, [](double value) { return std::exp(value); });
  else {
    Bits<F> n;
    const F p = splitExp(within(x, -104, 89), n);
    // In two steps, so that the result underflows and overflows where it should.
    return (p + 1.0f) * powerOfTwo<F>(n >> 1) * powerOfTwo<F>(n - (n >> 1));
  }
}

template <class F> X_INLINE F expm1(F x) {
  using namespace detail;
  if constexpr (!isFloat<F>) return eachLane(x, [](double value) { return std::expm1(value); });
  else {
    Bits<F> n;
    const F p = splitExp(within(x, -20, 89), n), half = powerOfTwo<F>(n - 1);
    return x == 0.0f ? x : n == 0 ? p : (half * p + (half - 0.5f)) * 2.0f;
  }
}

template <class F> X_INLINE F log(F x) {
  using namespace detail;
  if constexpr (!isFloat<F>) return eachLane(x, [](double value) { return std::log(value); });
  else {
    const F normal = x < 0x1p-126f ? x * 0x1p24f : x;
    // normal = 2^n m, with m in [√½, √2), and log m = 2 atanh s.
    const Bits<F> n = (bitCast<Bits<F>>(normal) - bitCast<int32_t>(0.70710678f)) >> 23;
    const F f = bitCast<F>(bitCast<Bits<F>>(normal) - (n << 23)) - 1.0f, s = f / (f + 2.0f), square = s * s;
    const F shifted = bitCast<F>(n + bitCast<int32_t>(roundingShift));
    const F exponent = shifted - (x < 0x1p-126f ? all<F>(roundingShift + 24) : all<F>(roundingShift));
    const F tail = square * polynomial(square, 2.0f / 3, 2.0f / 5, 2.0f / 7, 2.0f / 9);
    const F result = exponent * ln2High + (f - (s * (f - tail) - exponent * ln2Low));
    const F edge = x == 0.0f ? all<F>(-infinity) : all<F>(std::numeric_limits<float>::quiet_NaN());
    return x > 0.0f ? (x < infinity ? result : x) : edge;
  }
}

template <class F> X_INLINE F log1p(F x) {
  using namespace detail;
  if constexpr (!isFloat<F>) return eachLane(x, [](double value) { return std::log1p(value); });
  else {
    // The correction puts back what rounding the sum lost.
    const F sum = x + 1.0f, correction = (x - (sum - 1.0f)) / sum;
    return x == 0.0f ? x : log(sum) + (correction == correction ? correction : F{});
  }
}

template <class F> X_INLINE F sigmoid(F x) { return 1 / (1 + exp(-x)); }

template <class F> X_INLINE F tanh(F x) {
  using namespace detail;
  if constexpr (!isFloat<F>) return eachLane(x, [](double value) { return std::tanh(value); });
  else {
    Bits<F> n;
    const F magnitude = magnitudeOf(x), p = splitExp((magnitude > 10.0f ? all<F>(10) : magnitude) * 2.0f, n);
    const F scale = powerOfTwo<F>(n), grown = scale * p + (scale - 1.0f);
    return withSignOf(grown / (grown + 2.0f), x);
  }
}

template <class F> X_INLINE F erf(F x) {
  using namespace detail;
  if constexpr (!isFloat<F>) return eachLane(x, [](double value) { return std::erf(value); });
  else {
    // Least-squares fits of erf(x) / x below 1, and of log erfc(x) from 1 to 4.
    const F near = x * polynomial(x * x, 1.12837917f, -3.76126269e-1f, 1.12835975e-1f, -2.68543288e-2f, 5.18931194e-3f,
                                  -8.01885499e-4f, 7.88249711e-5f);
    const F magnitude = magnitudeOf(x), beyond = within(magnitude - 1.0f, 0, 3);
    Bits<F> n;
    const F p = splitExp(polynomial(beyond, -1.84960551f, -2.63896752f, -8.43107051e-1f, -4.15634929e-2f,
                                    1.00462081e-2f, -2.01141961e-3f, 2.89101300e-4f, -2.15752019e-5f),
                         n);
    return magnitude < 1.0f ? near : withSignOf(1.0f - (p + 1.0f) * powerOfTwo<F>(n), x);
  }
}

} // namespace x::math
