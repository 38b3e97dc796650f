// How values are ordered when they are sorted.
#pragma once

#include "contracts/dtype.h"

namespace x {

/// An unsigned integer that orders as the value does, with NaN last and both zeros equal.
template <class T> X_INLINE auto orderKey(T value) {
  using Key = std::conditional_t<sizeof(T) == 4, uint32_t, uint64_t>;
  constexpr Key sign = Key(1) << (8 * sizeof(T) - 1);
  if constexpr (std::is_integral_v<T>) return Key(value) ^ sign;
  else {
    const Key bits = bitCast<Key>(value + T(0));
    return value != value ? Key(~Key(0)) : bits & sign ? Key(~bits) : bits | sign;
  }
}

} // namespace x
