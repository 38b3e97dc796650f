// The float32 element operations that a compiled model can run inside another kernel.
#pragma once

#include "cpu/elementwise/element_loop.h"

namespace x::X_ISA {

inline constexpr int maxStepArity = 3;

struct ElementStep {
  ElementLoop loop;
  int arity;
};

/// The step at a position of `ELEMENT_STEPS` in @x/core. Throws if there is none.
const ElementStep& elementStep(int64_t code);

} // namespace x::X_ISA
