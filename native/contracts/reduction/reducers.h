// The reductions: each combines the terms of its elements, as scalars or as vectors.
#pragma once

#include <limits>

#include "contracts/dtype.h"

namespace x {

struct Sum {
  template <class T> static constexpr T identity = 0;
  X_INLINE static auto term(auto x) { return x; }
  X_INLINE static auto combine(auto a, auto b) { return a + b; }
};

struct SumSquares : Sum {
  X_INLINE static auto term(auto x) { return x * x; }
};

struct Product : Sum {
  template <class T> static constexpr T identity = 1;
  X_INLINE static auto combine(auto a, auto b) { return a * b; }
};

template <class T> using Limits = std::numeric_limits<T>;

struct Maximum : Sum {
  template <class T> static constexpr T identity = Limits<T>::has_infinity ? -Limits<T>::infinity() : Limits<T>::min();
  X_INLINE static auto combine(auto a, auto b) { return a != a ? a : a > b ? a : b; }
};

struct Minimum : Sum {
  template <class T> static constexpr T identity = Limits<T>::has_infinity ? Limits<T>::infinity() : Limits<T>::max();
  X_INLINE static auto combine(auto a, auto b) { return a != a ? a : a < b ? a : b; }
};

} // namespace x
