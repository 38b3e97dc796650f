// Element-wise arithmetic, comparisons and logic.
#include "cpu/elementwise/element_loop.h"

namespace x::X_ISA {

X_KERNELS(arithmetic) {
#include "contracts/elementwise/op_tables/arithmetic.h"
}

} // namespace x::X_ISA
