// The gamma function's relatives, in double precision. Every loop has a bound that no argument can raise.
#pragma once

#include <cmath>
#include <limits>

#include "contracts/dtype.h"

namespace x::special {

inline constexpr double pi = 3.14159265358979323846;
inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double notANumber = std::numeric_limits<double>::quiet_NaN();
/// A term this much smaller than its sum no longer changes it.
inline constexpr double negligible = 0x1p-54;

/// c0 + c1 x + c2 x² + …
template <class... Rest> X_INLINE double series(double x, double first, Rest... rest) {
  if constexpr (sizeof...(rest) == 0) return first;
  else return first + x * series(x, rest...);
}

X_INLINE double digamma(double x) {
  if (x == 0) return std::copysign(infinity, -x);
  double total = 0;
  if (x < 0) {
    if (x == std::floor(x)) return notANumber;
    total = -pi / std::tan(pi * (x - std::nearbyint(x)));
    x = 1 - x;
  }
  for (; x < 10; ++x) total -= 1 / x;
  const double z = 1 / (x * x);
  const double tail = series(z, 1.0 / 12, -1.0 / 120, 1.0 / 252, -1.0 / 240, 1.0 / 132, -691.0 / 32760, 1.0 / 12);
  return total + std::log(x) - 0.5 / x - z * tail;
}

/// Σ (q + k)^-s for s > 1 and q > 0: twelve terms, and the Euler-Maclaurin formula for the rest.
X_INLINE double zetaOfPositive(double s, double q) {
  double total = 0;
  for (int term = 0; term < 12; ++term, ++q) total += std::pow(q, -s);
  total += std::pow(q, 1 - s) / (s - 1);
  const double next = std::pow(q, -s);
  if (next == 0) return total;
  const double bernoulli[] = {1.0 / 6,       -1.0 / 30, 1.0 / 42,      -1.0 / 30,     5.0 / 66,
                              -691.0 / 2730, 7.0 / 6,   -3617.0 / 510, 43867.0 / 798, -174611.0 / 330};
  double factor = next * s / (2 * q);
  total += next / 2;
  for (int k = 1; k <= 10; ++k) {
    total += bernoulli[k - 1] * factor;
    factor *= (s + 2 * k - 1) * (s + 2 * k) / ((2 * k + 1) * (2 * k + 2) * q * q);
  }
  return total;
}

X_INLINE double zeta(double s, double q) {
  if (s == 1) return infinity;
  if (!(s > 1)) return notANumber;
  if (!(q <= 0)) return zetaOfPositive(s, q);
  const double fraction = q - std::floor(q);
  if (q == std::floor(q)) return infinity;
  if (s != std::floor(s)) return notANumber;
  // The terms below zero are a difference of two sums above it.
  const double mirrored = zetaOfPositive(s, std::ceil(q) - q) - zetaOfPositive(s, 1 - q);
  return zetaOfPositive(s, fraction) + (std::fmod(s, 2.0) == 0 ? mirrored : -mirrored);
}

/// For a whole order of at least 1.
X_INLINE double polygamma(double x, double order) {
  return (std::fmod(order, 2.0) == 0 ? -1 : 1) * std::tgamma(order + 1) * zeta(order + 1, x);
}

/// x / a − 1 − ln(x / a), without cancellation where x is near a.
X_INLINE double logRatioGap(double a, double x) {
  const double excess = (x - a) / a;
  if (std::abs(excess) > 0.25) return excess - std::log(x / a);
  double total = 0;
  for (int k = 30; k >= 2; --k) total = 1.0 / k - excess * total;
  return total * excess * excess;
}

/// x^a e^-x / Γ(a). For a large a, Stirling's series lets the large terms cancel exactly.
X_INLINE double gammaWeight(double a, double x) {
  if (a < 20) return std::exp(a * std::log(x) - x - std::lgamma(a));
  const double stirling = series(1 / (a * a), 1.0 / 12, -1.0 / 360, 1.0 / 1260, -1.0 / 1680, 1.0 / 1188) / a;
  return std::sqrt(a / (2 * pi)) * std::exp(-a * logRatioGap(a, x) - stirling);
}

/// Series and continued fractions take about 9 √a steps, so beyond this an asymptotic formula is used.
inline constexpr double largeShape = 1e6;
inline constexpr int maxSteps = 20000;

/// The regularised lower incomplete gamma function, for x < a + 1.
X_INLINE double lowerGammaSeries(double a, double x) {
  double term = 1, total = 1;
  for (int k = 1; k < maxSteps && term > total * negligible; ++k) total += term *= x / (a + k);
  return gammaWeight(a, x) * total / a;
}

/// The upper one for x ≥ a + 1: Legendre's continued fraction, by Lentz's method.
X_INLINE double upperGammaFraction(double a, double x) {
  double denominator = x + 1 - a, above = infinity, below = 1 / denominator, value = below;
  for (int k = 1; k < maxSteps; ++k) {
    const double numerator = k * (a - k);
    denominator += 2;
    below = 1 / (denominator + numerator * below);
    above = denominator + numerator / above;
    value *= above * below;
    if (std::abs(above * below - 1) <= 4 * negligible) break;
  }
  return gammaWeight(a, x) * value;
}

/// The upper one for a < 1 and x < 2, where the lower one can be too near 1 to subtract.
X_INLINE double upperGammaSeries(double a, double x) {
  const double logFactorial =
      a > 1e-3 ? std::lgamma(1 + a)
               : a * series(a, -0.5772156649015329, 0.8224670334241132, -0.4006856343865314, 0.2705808084277845);
  const double logLead = a * std::log(x) - logFactorial;
  double term = 1, total = 0;
  for (int k = 1; k < 30; ++k) total += (term *= -x / k) / (a + k);
  return -std::expm1(logLead) - a * std::exp(logLead) * total;
}

/// Temme's uniform expansion, for a large a.
X_INLINE double incompleteGammaAsymptotic(double a, double x, bool isUpper) {
  const double gap = logRatioGap(a, x), eta = std::copysign(std::sqrt(2 * gap), x - a), side = isUpper ? 1 : -1;
  const double weight = std::exp(-a * gap) / std::sqrt(2 * pi * a);
  const double terms = series(eta, -1.0 / 3, 1.0 / 12, -2.0 / 135, 1.0 / 864, 1.0 / 2835) - (1.0 / 540 + eta / 288) / a;
  return std::erfc(side * eta * std::sqrt(a / 2)) / 2 + (weight > 0 ? side * weight * terms : 0);
}

X_INLINE double incompleteGamma(double a, double x, bool isUpper) {
  if (!(a >= 0 && x >= 0) || (a == x && (a == 0 || a == infinity))) return notANumber;
  if (a == 0 || x == infinity) return isUpper ? 0 : 1;
  if (x == 0 || a == infinity) return isUpper ? 1 : 0;
  if (a > largeShape) return incompleteGammaAsymptotic(a, x, isUpper);
  if (x >= a + 1) return isUpper ? upperGammaFraction(a, x) : 1 - upperGammaFraction(a, x);
  if (!isUpper) return lowerGammaSeries(a, x);
  return a < 1 ? upperGammaSeries(a, x) : 1 - lowerGammaSeries(a, x);
}

} // namespace x::special
