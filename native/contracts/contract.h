// A contract holds what a kernel has in common on every device: its parameters, their checks and its formulas.
// Each is a template over a `Device`, whose static functions get the checked operands and do the work.
#pragma once

#include "contracts/registry.h"

namespace x {

/// The `count` elements of a vector that may be absent, or null.
template <class T> const T* optionalVector(const std::optional<View>& view, int64_t count) {
  return view ? view->flat<T>(count) : nullptr;
}

/// The same for a vector that is written.
template <class T> T* optionalVector(const std::optional<Output>& output, int64_t count) {
  return output ? output->flat<T>(count) : nullptr;
}

} // namespace x
