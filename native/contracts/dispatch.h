// From a dtype at run time to a type at compile time: `visitFloat(x.dtype, [&]<class T>() { ... })`.
#pragma once

#include "contracts/error.h"

namespace x {

/// Calls `body<T>()` for the one of `Types` that `dtype` names, or throws.
template <class... Types, class Body> void visit(DType dtype, Body&& body) {
  const bool found = ((dtype == dtypeOf<Types>() && (body.template operator()<Types>(), true)) || ...);
  require(found, dtype, " is not supported");
}

template <class Body> void visitFloat(DType dtype, Body&& body) { visit<float, double>(dtype, body); }

/// The types that sums are kept in.
template <class Body> void visitAccumulator(DType dtype, Body&& body) { visit<float, double, int64_t>(dtype, body); }

template <class Body> void visitAll(DType dtype, Body&& body) {
  visit<float, double, int64_t, int32_t, int16_t, int8_t, uint8_t, Bool, Float16, BFloat16>(dtype, body);
}

/// For code that only moves elements: calls `body` with an unsigned integer of the same size.
template <class Body> void visitSize(DType dtype, Body&& body) {
  switch (sizeOf(dtype)) {
    case 1: return body.template operator()<uint8_t>();
    case 2: return body.template operator()<uint16_t>();
    case 4: return body.template operator()<uint32_t>();
    default: return body.template operator()<uint64_t>();
  }
}

} // namespace x
