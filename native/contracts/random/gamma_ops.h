// Samples of the gamma distribution, as element functors. They are logarithms, since a small shape gives samples
// that underflow.
#pragma once

#include "contracts/elementwise/element_ops.h"
#include "contracts/elementwise/gamma_math.h"
#include "contracts/random/philox.h"

namespace x::special {

/// In (0, 1), from two random words.
X_INLINE double openUnit(uint32_t high, uint32_t low) {
  return (double(uint64_t(high) << 20 | low >> 12) + 0.5) * 0x1p-52;
}

/// Marsaglia and Tsang's rejection method. A shape below 1 is raised by 1, and the sample scaled by u^(1 / shape).
X_INLINE double logGammaSample(double shape, uint64_t position, uint64_t seed, uint64_t draw) {
  // Each attempt succeeds 19 times in 20 or more, so only an invalid shape uses them all.
  constexpr int attempts = 32;
  const double centre = shape + (shape < 1 ? 1 : 0) - 1.0 / 3, spread = 1 / (3 * std::sqrt(centre));
  for (int attempt = 0; attempt < attempts; ++attempt) {
    const uint64_t block = 2 * (position * attempts + attempt);
    const RandomBlock first = philox(seed, draw, block), second = philox(seed, draw, block + 1);
    const double normal = std::sqrt(-2 * std::log(openUnit(first.words[0], first.words[1]))) *
                          std::cos(2 * pi * openUnit(first.words[2], first.words[3]));
    const double logCube = 3 * std::log1p(spread * normal);
    const double logChance = normal * normal / 2 + centre * (logCube - std::expm1(logCube));
    if (!(std::log(openUnit(second.words[0], second.words[1])) < logChance)) continue;
    const double shrink = shape < 1 ? std::log(openUnit(second.words[2], second.words[3])) / shape : 0;
    return std::log(centre) + logCube + shrink;
  }
  return notANumber;
}

/// How the logarithm of a sample moves with the shape while its quantile stays the same.
X_INLINE double logGammaSampleSlope(double shape, double logSample) {
  const double x = std::exp(logSample);
  if (shape > largeShape) {
    const double excess = (x - shape) / shape;
    return ((excess == 0 ? 1 : std::log1p(excess) / excess) + 1 / (6 * shape)) / shape;
  }
  // The series of the distribution function, differentiated term by term and divided by the density.
  double term = 1, weight = 1, gap = digamma(shape + 1) - logSample, total = gap;
  for (int k = 1; k < maxSteps && term > weight * negligible; ++k) {
    weight += term *= x / (shape + k);
    gap += 1 / (shape + k);
    total += term * gap;
  }
  return total / shape;
}

} // namespace x::special

namespace x::ops {

X_OP(logGammaSample, (T shape, T position, T seed, T draw),
     special::logGammaSample(shape, convert<int64_t>(position), convert<int64_t>(seed), convert<int64_t>(draw)));
X_OP(logGammaSampleSlope, (T shape, T logSample), special::logGammaSampleSlope(shape, logSample));

} // namespace x::ops
