// From random bits to values. Each distribution turns two words into two values.
#pragma once

#include <numbers>
#include <utility>

#include "contracts/elementwise/element_math.h"
#include "contracts/random/philox.h"
#include "contracts/registry.h"

namespace x {

template <class T> using BitsOf = std::conditional_t<sizeof(T) == 4, uint32_t, uint64_t>;

/// In [0, 1), from the top `precision` bits.
template <class T> X_INLINE T unit(BitsOf<T> bits, int64_t precision = std::numeric_limits<T>::digits) {
  return T(std::make_signed_t<BitsOf<T>>(bits >> (8 * sizeof(T) - precision))) * (1 / T(int64_t(1) << precision));
}

/// The cosine and sine of an angle in [-π/2, π/2].
template <class T> X_INLINE std::pair<T, T> direction(T angle) {
  if constexpr (std::is_same_v<T, double>) return {std::cos(angle), std::sin(angle)};
  else {
    using math::detail::polynomial;
    const float square = angle * angle;
    return {polynomial(square, 1.f, -1.f / 2, 1.f / 24, -1.f / 720, 1.f / 40320, -1.f / 3628800, 1.f / 479001600),
            angle * polynomial(square, 1.f, -1.f / 6, 1.f / 120, -1.f / 5040, 1.f / 362880, -1.f / 39916800)};
  }
}

template <class T> struct Uniform {
  double low, high;
  int64_t precision;

  X_INLINE T valueOf(BitsOf<T> bits) const {
    const T value = T(low + (high - low) * unit<T>(bits, precision));
    return value == T(high) ? T(low) : value;
  }
  X_INLINE void operator()(T* values, const BitsOf<T>* bits) const {
    values[0] = valueOf(bits[0]), values[1] = valueOf(bits[1]);
  }
};

/// The Box-Muller transform. The angle covers half a turn, and a spare bit chooses the half.
template <class T> struct Normal {
  T mean, deviation;

  X_INLINE void operator()(T* values, const BitsOf<T>* bits) const {
    const T radius = std::sqrt(-2 * math::log(1 - unit<T>(bits[0]))) * deviation * T(1 - 2 * int(bits[1] & 1));
    const std::pair<T, T> towards = direction((unit<T>(bits[1]) - T(0.5)) * T(std::numbers::pi));
    values[0] = mean + radius * towards.first;
    values[1] = mean + radius * towards.second;
  }
};

struct Integers {
  int64_t low;
  uint64_t count;

  X_INLINE void operator()(int64_t* values, const uint64_t* bits) const {
    values[0] = low + int64_t(bits[0] % count), values[1] = low + int64_t(bits[1] % count);
  }
};

/// `Fill::run<T>(out, seed, draw, distribution)` fills a tensor on its device.
template <class Fill> struct RandomKernels {
  static void uniform(const Output& out, int64_t seed, int64_t draw, double low, double high, int64_t precision) {
    visitFloat(out.dtype, [&]<class T>() {
      require(precision >= 1 && precision <= std::numeric_limits<T>::digits, "bad precision");
      Fill::template run<T>(out, seed, draw, Uniform<T>{low, high, precision});
    });
  }

  static void normal(const Output& out, int64_t seed, int64_t draw, double mean, double deviation, int64_t) {
    visitFloat(out.dtype, [&]<class T>() { Fill::template run<T>(out, seed, draw, Normal<T>{T(mean), T(deviation)}); });
  }

  static void randint(const Output& out, int64_t seed, int64_t draw, int64_t low, int64_t high, int64_t) {
    require(low < high, "the range is empty");
    Fill::template run<int64_t>(out, seed, draw, Integers{low, uint64_t(high - low)});
  }

  static void addTo(Registry& kernels) {
    kernels.add<uniform>("uniform");
    kernels.add<normal>("normal");
    kernels.add<randint>("randint");
  }
};

} // namespace x
