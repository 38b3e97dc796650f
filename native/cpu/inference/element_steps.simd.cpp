#include "cpu/inference/element_steps.h"

#include "contracts/elementwise/activation_ops.h"

namespace x::X_ISA {
namespace {

template <class Op> constexpr ElementStep stepOf() {
  constexpr int arity = arityOf(ApplyOf<Op, Domain::Floats>());
  if constexpr (arity == 1) return {elementLoop<Op, float, 0>, arity};
  else if constexpr (arity == 2) return {elementLoop<Op, float, 0, 1>, arity};
  else return {elementLoop<Op, float, 0, 1, 2>, arity};
}

using namespace ops;

constexpr ElementStep steps[] = {
    stepOf<addOp>(),     stepOf<subOp>(),     stepOf<mulOp>(),         stepOf<divOp>(),       stepOf<maximumOp>(),
    stepOf<minimumOp>(), stepOf<clampOp>(),   stepOf<hardtanhOp>(),    stepOf<leakyReluOp>(), stepOf<reluOp>(),
    stepOf<negOp>(),     stepOf<absOp>(),     stepOf<squareOp>(),      stepOf<sqrtOp>(),      stepOf<rsqrtOp>(),
    stepOf<expOp>(),     stepOf<sigmoidOp>(), stepOf<tanhOp>(),        stepOf<geluOp>(),      stepOf<geluTanhOp>(),
    stepOf<siluOp>(),    stepOf<mishOp>(),    stepOf<hardsigmoidOp>(), stepOf<hardswishOp>(),
};

} // namespace

const ElementStep& elementStep(int64_t code) {
  require(uint64_t(code) < std::size(steps), "unknown element step ", code);
  return steps[code];
}

} // namespace x::X_ISA
