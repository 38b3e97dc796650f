// Sums and moments of the sets of elements that a normalisation works on. Each value comes as a vector: the same in
// every lane for `Runs`, and one set's in each lane for `Strip`.
#pragma once

#include <cmath>
#include <limits>

#include "cpu/vector.h"

namespace x::X_ISA {

template <class T> struct VecPair {
  Vec<T> first, second;

  X_INLINE VecPair operator+(const VecPair& other) const { return {first + other.first, second + other.second}; }
};

/// The set number `index`: `count` runs of `length` adjacent elements, `stride` apart.
template <class T> struct Runs {
  int64_t index, count, length, stride;

  X_INLINE T size() const { return T(count * length); }
  /// Calls `body(at, width)` for each vector.
  X_INLINE void each(auto body) const {
    for (int64_t run = 0, start = index * length; run < count; ++run, start += stride)
      forVectors<T>(length, [&](int64_t at, auto width) { body(start + at, width); });
  }
  /// Gives `add` all the `terms(at, width)`, mostly in sums of four, so that its additions wait less for each other.
  X_INLINE void addUp(auto terms, auto add) const {
    constexpr std::integral_constant<int, lanes<T>> whole;
    for (int64_t run = 0; run < count; ++run) {
      int64_t at = index * length + run * stride, left = length;
      for (; left >= 4 * whole; at += 4 * whole, left -= 4 * whole)
        add((terms(at, whole) + terms(at + whole, whole)) +
            (terms(at + 2 * whole, whole) + terms(at + 3 * whole, whole)));
      forVectors<T>(left, [&](int64_t offset, auto width) { add(terms(at + offset, width)); });
    }
  }
  X_INLINE Vec<T> across(Vec<T> parts) const { return splat<T>(sumLanes(parts)); }
  /// Reads from an array with one value for each set.
  X_INLINE Vec<T> read(const T* values) const { return splat(values[index]); }
  X_INLINE void write(T* values, Vec<T> value) const { values[index] = value[0]; }
};

/// The `width` sets from `index` on, which are columns of a matrix of `count` rows.
template <class T> struct Strip {
  int64_t index, count, width, stride;

  X_INLINE T size() const { return T(count); }
  X_INLINE void each(auto body) const {
    for (int64_t row = 0; row < count; ++row) body(row * stride + index, width);
  }
  X_INLINE void addUp(auto terms, auto add) const {
    each([&](int64_t at, int64_t used) { add(terms(at, used)); });
  }
  X_INLINE Vec<T> across(Vec<T> parts) const { return parts; }
  X_INLINE Vec<T> read(const T* values) const { return loadFirst(values + index, width); }
  X_INLINE void write(T* values, Vec<T> value) const { storeFirst(values + index, value, width); }
};

/// The sums of the pairs that `terms(at, width)` gives, which must be 0 in unused lanes.
template <class T> X_INLINE VecPair<T> sumPairs(auto set, auto terms) {
  VecPair<T> total = {}, recent = {};
  unsigned added = 0;
  set.addUp(terms, [&](VecPair<T> term) {
    recent = recent + term;
    // Summing in blocks keeps large sets accurate.
    if (++added % 128 != 0) return;
    total = total + recent;
    recent = VecPair<T>();
  });
  return {set.across(total.first + recent.first), set.across(total.second + recent.second)};
}

/// The means of `x - centre` and of its square.
template <class T> X_INLINE VecPair<T> meansAround(auto set, const T* x, Vec<T> centre) {
  const auto [sum, squares] = sumPairs<T>(set, [&](int64_t at, auto width) {
    const Vec<T> offset = firstLanes<T>(width) ? loadFirst(x + at, width) - centre : Vec<T>{};
    return VecPair<T>{offset, offset * offset};
  });
  return {sum / set.size(), squares / set.size()};
}

/// The mean and the biased variance. Where the mean is large beside the spread, the squares would cancel, so a second
/// pass goes around it, and corrects it.
template <class T> X_INLINE VecPair<T> meanAndVariance(auto set, const T* x) {
  const auto [rough, meanSquare] = meansAround<T>(set, x, Vec<T>{});
  const Vec<T> spread = meanSquare - rough * rough;
  // An overflow or a NaN fails this test too.
  const auto isBenign = (rough * rough <= spread) & (meanSquare < std::numeric_limits<T>::infinity());
  if (foldLanes(isBenign, [](auto a, auto b) { return a & b; })) return {rough, spread};
  const auto [error, square] = meansAround<T>(set, x, rough);
  const Vec<T> variance = square - error * error;
  return {rough + error, variance < 0 ? Vec<T>{} : variance};
}

template <class T> X_INLINE Vec<T> inverseRoots(Vec<T> values) {
  X_UNROLL for (int lane = 0; lane < lanes<T>; ++lane) values[lane] = std::sqrt(values[lane]);
  return 1 / values;
}

} // namespace x::X_ISA
