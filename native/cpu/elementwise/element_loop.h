// Turns a functor into an element-wise kernel for every dtype and layout: `name(out, computeType, operands...)`.
// Only the contiguous loop is compiled for each functor. One shared driver brings everything else into that form.
#pragma once

#include "contracts/elementwise/element_ops.h"
#include "contracts/registry.h"
#include "cpu/vector.h"

namespace x::X_ISA {

using ElementLoop = void (*)(void* out, const void* const* operands, int64_t count);

struct ElementKernel {
  /// By compute type: int32, int64, float32, float64. Null where there is none.
  ElementLoop loops[4];
  int arity;
  bool isPredicate;
  /// The cost of one element, where an addition is 1.
  int64_t work;
};

double runElementKernel(const ElementKernel& kernel, Arguments& arguments);

template <class Op, class... Types> X_INLINE void applyToEach(void* out, int64_t count, const Types*... sources) {
  auto* results = static_cast<decltype(Op::apply(*sources...))*>(out);
  X_VECTORIZE for (int64_t index = 0; index < count; ++index) results[index] = Op::apply(sources[index]...);
}

template <class Op, class T, size_t... operand>
void elementLoop(void* out, const void* const* operands, int64_t count) {
  applyToEach<Op>(out, count, static_cast<const T*>(operands[operand])...);
}

template <class Op, Domain domain, class Result, class... Operands>
constexpr ElementKernel describeKernel(Result (*)(Operands...), int64_t work) {
  return [&]<size_t... operand>(std::index_sequence<operand...>) {
    ElementKernel kernel = {{}, sizeof...(Operands), std::is_same_v<Result, Bool>, work};
    if constexpr (domain != Domain::Floats) {
      kernel.loops[0] = elementLoop<Op, int32_t, operand...>;
      kernel.loops[1] = elementLoop<Op, int64_t, operand...>;
    }
    if constexpr (domain != Domain::Integers) {
      kernel.loops[2] = elementLoop<Op, float, operand...>;
      kernel.loops[3] = elementLoop<Op, double, operand...>;
    }
    return kernel;
  }
  (std::index_sequence_for<Operands...>());
}

template <class Op, Domain domain, int work = 1> double elementKernel(Arguments& arguments) {
  static constexpr ElementKernel kernel = describeKernel<Op, domain>(ApplyOf<Op, domain>(), work);
  return runElementKernel(kernel, arguments);
}

/// Inside X_KERNELS, adds the functor that `X_OP(name, ...)` defined. `work` is as in `ElementKernel`.
#define X_ADD_OP(name, domain, work)                                           \
  kernels.addElementKernel<arityOf(ApplyOf<ops::name##Op, Domain::domain>())>( \
      #name, elementKernel<ops::name##Op, Domain::domain, work>)

} // namespace x::X_ISA
