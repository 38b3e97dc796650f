// The kinds of a kernel's parameters, which follow from their C++ types. TypeScript checks its declarations by them.
#pragma once

#include "contracts/arguments.h"

namespace x {

/// One word for each parameter.
using Signature = std::span<const char* const>;

/// The word for a parameter of type T.
template <class T> constexpr const char* kindOf() {
  if constexpr (std::is_same_v<T, Output>) return "out";
  else if constexpr (std::is_same_v<T, std::optional<Output>>) return "out?";
  else if constexpr (std::is_same_v<T, View>) return "tensor";
  else if constexpr (std::is_same_v<T, std::optional<View>>) return "tensor?";
  else if constexpr (std::is_same_v<T, std::vector<View>>) return "tensor...";
  else if constexpr (std::is_same_v<T, Operand>) return "operand";
  else if constexpr (std::is_same_v<T, Ints>) return "ints";
  else if constexpr (std::is_same_v<T, double>) return "number";
  else if constexpr (std::is_same_v<T, int64_t>) return "integer";
  else {
    static_assert(std::is_same_v<T, bool>, "a kernel cannot have a parameter of this type");
    return "flag";
  }
}

/// The signature of a function with these parameters.
template <class... Parameters> Signature signatureOf() {
  static constexpr const char* kinds[] = {kindOf<std::remove_cvref_t<Parameters>>()...};
  return kinds;
}

/// The signature of a function.
template <class Result, class... Parameters> Signature signatureOf(Result (*)(Parameters...)) {
  return signatureOf<Parameters...>();
}

/// The signature of what `readElementCall` reads for `arity` operands.
template <int arity, class... Operands> Signature elementSignature() {
  if constexpr (arity == 0) return signatureOf<Output, int64_t, Operands...>();
  else return elementSignature<arity - 1, Operand, Operands...>();
}

} // namespace x
