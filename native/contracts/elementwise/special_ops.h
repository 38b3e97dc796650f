// The functors of @x/core/special. Each works in double precision and rounds once.
#pragma once

#include "contracts/elementwise/element_ops.h"
#include "contracts/elementwise/gamma_math.h"

namespace x::special {

inline constexpr double rootPi = 1.77245385090551602730, rootTwo = 1.41421356237309504880;

/// e^(x²) erfc(x).
X_INLINE double erfcx(double x) {
  if (x < -27) return infinity;
  if (x > 25) return series(0.5 / (x * x), 1, -1, 3, -15, 105, -945, 10395, -135135) / rootPi / x;
  // The square of a float is exact in a double, and the exponential would magnify any rounding.
  const double high = float(x);
  return std::exp(high * high) * (std::exp((x - high) * (x + high)) * std::erfc(x));
}

/// The x with erfc(x) = q, for q up to a half: Hastings's estimate, and Halley's method on the logarithm.
X_INLINE double inverseErfcTail(double q) {
  if (q == 0) return infinity;
  const double logTail = std::log(q), t = std::sqrt(2 * (0.6931471805599453 - logTail));
  double x = (t - series(t, 2.515517, 0.802853, 0.010328) / series(t, 1, 1.432788, 0.189269, 0.001308)) / rootTwo;
  for (int round = 0; round < 2; ++round) {
    const double scaled = erfcx(x), slope = 2 / (rootPi * scaled), step = (std::log(scaled) - x * x - logTail) / slope;
    x += step / (1 + step * (slope / 2 - x));
  }
  return x;
}

X_INLINE double erfinv(double y) {
  if (!(std::abs(y) <= 0.5)) return std::copysign(inverseErfcTail(1 - std::abs(y)), y);
  double x = y * rootPi / 2 * series(pi * y * y, 1, 1.0 / 12, 7.0 / 480, 127.0 / 40320);
  for (int round = 0; round < 2 && y != 0; ++round) {
    const double step = (y - std::erf(x)) * rootPi / 2 * std::exp(x * x);
    x += step / (1 - step * x);
  }
  return x;
}

X_INLINE double ndtri(double p) {
  if (p < 0.25) return -rootTwo * inverseErfcTail(2 * p);
  return rootTwo * (p > 0.75 ? inverseErfcTail(2 * (1 - p)) : erfinv(2 * p - 1));
}

X_INLINE double logNdtr(double x) {
  const double t = x / rootTwo;
  return x < -1 ? std::log(erfcx(-t) / 2) - t * t : std::log1p(-std::erfc(t) / 2);
}

/// e^-|x| times the modified Bessel function of order 0 or 1: its power series, or from 20 on its asymptotic one.
X_INLINE double scaledBessel(int order, double x) {
  const double size = std::abs(x);
  double term = 1, total = 1;
  if (size < 20) {
    for (int k = 1; term > total * negligible; ++k) total += term *= x * x / (4 * k * (k + order));
    return total * (order == 0 ? 1 : x / 2) * std::exp(-size);
  }
  for (int k = 1; k < 40 && std::abs(term) > negligible; ++k)
    total += term *= ((2 * k - 1) * (2 * k - 1) - 4 * order) / (8 * k * size);
  return (order == 1 && x < 0 ? -total : total) / (rootTwo * rootPi * std::sqrt(size));
}

X_INLINE double bessel(int order, double x) {
  // In two halves, since the exponential overflows before the result does.
  const double half = std::exp(std::abs(x) / 2);
  return scaledBessel(order, x) * half * half;
}

X_INLINE double sinc(double x) { return x == 0 ? 1 : std::sin(pi * x) / (pi * x); }

} // namespace x::special

namespace x::ops {

X_OP(lgamma, (T x), std::lgamma(double(x)));
X_OP(digamma, (T x), special::digamma(x));
X_OP(polygamma, (T x, T order), special::polygamma(x, order));
X_OP(zeta, (T s, T q), special::zeta(s, q));
X_OP(igamma, (T a, T x), special::incompleteGamma(a, x, false));
X_OP(igammac, (T a, T x), special::incompleteGamma(a, x, true));
X_OP(erfinv, (T x), special::erfinv(x));
X_OP(erfcx, (T x), special::erfcx(x));
X_OP(ndtr, (T x), std::erfc(-double(x) / special::rootTwo) / 2);
X_OP(ndtri, (T x), special::ndtri(x));
X_OP(logNdtr, (T x), special::logNdtr(x));
X_OP(i0, (T x), special::bessel(0, x));
X_OP(i1, (T x), special::bessel(1, x));
X_OP(i0e, (T x), special::scaledBessel(0, x));
X_OP(i1e, (T x), special::scaledBessel(1, x));
X_OP(sinc, (T x), special::sinc(x));
X_OP(entr, (T x), x < 0 ? T(-special::infinity) : x == 0 ? T(0) : -x * math::log(x));
X_OP(xlogy, (T x, T y), (x == 0) & (y == y) ? T(0) : x * math::log(y));
X_OP(xlog1py, (T x, T y), (x == 0) & (y == y) ? T(0) : x * math::log1p(y));

} // namespace x::ops
