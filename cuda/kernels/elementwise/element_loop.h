// Turns a functor into an element-wise kernel: `name(out, computeType, operands...)`. The kernel takes any strides but
// only the compute type. Other dtypes pass through a copy, which keeps the build small.
#pragma once

#include <utility>

#include "contracts/elementwise/element_ops.h"
#include "kernels/elementwise/strided.h"

namespace x::gpu {

inline constexpr int maxOperands = 7;

/// Broadcasts and converts `source` into `out`.
void copy(const Output& out, const Operand& source);

template <class Op, class T, size_t... operand> struct ElementBody {
  static constexpr int arity = sizeof...(operand);
  using Result = decltype(Op::apply((void(operand), T())...));

  Layout<arity + 1> layout;
  Result* out;
  /// Null for a number.
  const T* sources[arity];
  T numbers[arity];

  __device__ void operator()(int64_t position) const {
    int64_t at[arity + 1];
    layout.offsetsOf(position, at);
    out[at[0]] = Op::apply((sources[operand] ? sources[operand][at[operand + 1]] : numbers[operand])...);
  }

  static void run(const Output& out, const Operand* operands) {
    const View* arrays[] = {&out, (operands[operand].isNumber ? nullptr : &operands[operand].view)...};
    forEach(out.numel(),
            ElementBody{Layout<arity + 1>(arrays),
                        out.strided<Result>(),
                        {(operands[operand].isNumber ? nullptr : operands[operand].view.template strided<T>())...},
                        {(operands[operand].isNumber ? convert<T>(operands[operand].number) : T())...}});
  }
};

using ElementRun = void (*)(const Output& out, const Operand* operands);

/// `runs` has one entry for each compute type: int32, int64, float32, float64.
double runElementKernel(const ElementRun* runs, int arity, bool isPredicate, Arguments& arguments);

template <class Op, Domain domain, class Result, size_t... operand>
double runTypes(Arguments& arguments, std::index_sequence<operand...>) {
  ElementRun runs[4] = {};
  if constexpr (domain != Domain::Floats) {
    runs[0] = ElementBody<Op, int32_t, operand...>::run;
    runs[1] = ElementBody<Op, int64_t, operand...>::run;
  }
  if constexpr (domain != Domain::Integers) {
    runs[2] = ElementBody<Op, float, operand...>::run;
    runs[3] = ElementBody<Op, double, operand...>::run;
  }
  return runElementKernel(runs, sizeof...(operand), std::is_same_v<Result, Bool>, arguments);
}

template <class Op, Domain domain, class Result, class... Operands>
double runLike(Arguments& arguments, Result (*)(Operands...)) {
  return runTypes<Op, domain, Result>(arguments, std::index_sequence_for<Operands...>());
}

template <class Op, Domain domain> double elementKernel(Arguments& arguments) {
  return runLike<Op, domain>(arguments, ApplyOf<Op, domain>());
}

#define X_ADD_OP(name, domain, work)                                           \
  kernels.addElementKernel<arityOf(ApplyOf<ops::name##Op, Domain::domain>())>( \
      #name, elementKernel<ops::name##Op, Domain::domain>)

} // namespace x::gpu
