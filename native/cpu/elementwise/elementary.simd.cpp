// Element-wise roots, powers, logarithms and trigonometry.
#include "cpu/elementwise/element_loop.h"

namespace x::X_ISA {
namespace {

#define X_FIXED_POWER(name, ...) X_OP(name, (T x, T), __VA_ARGS__)
X_FIXED_POWER(first, x);
X_FIXED_POWER(second, x * x);
X_FIXED_POWER(third, x * x * x);
X_FIXED_POWER(root, std::sqrt(x));
X_FIXED_POWER(inverseRoot, 1 / std::sqrt(x));
X_FIXED_POWER(inverse, 1 / x);
X_FIXED_POWER(inverseSquare, 1 / (x * x));

/// The common exponents avoid the C library, as they do in PyTorch.
double power(Arguments& arguments) {
  Arguments ahead = arguments;
  Operand out, code, base, exponent;
  for (Operand* operand : {&out, &code, &base, &exponent}) ahead.read(*operand);
  if (exponent.isNumber && code.isNumber && code.number >= 2) {
    if (exponent.number == 1) return elementKernel<firstOp, Domain::Floats>(arguments);
    if (exponent.number == 2) return elementKernel<secondOp, Domain::Floats>(arguments);
    if (exponent.number == 3) return elementKernel<thirdOp, Domain::Floats>(arguments);
    if (exponent.number == 0.5) return elementKernel<rootOp, Domain::Floats>(arguments);
    if (exponent.number == -0.5) return elementKernel<inverseRootOp, Domain::Floats>(arguments);
    if (exponent.number == -1) return elementKernel<inverseOp, Domain::Floats>(arguments);
    if (exponent.number == -2) return elementKernel<inverseSquareOp, Domain::Floats>(arguments);
  }
  return elementKernel<ops::powOp, Domain::All, 32>(arguments);
}

} // namespace

X_KERNELS(elementary) {
  kernels.addElementKernel<2>("pow", power);
#include "contracts/elementwise/op_tables/elementary.h"
}

} // namespace x::X_ISA
