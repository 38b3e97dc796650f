// Element-wise special functions.
#include "contracts/elementwise/special_ops.h"
#include "contracts/random/gamma_ops.h"
#include "cpu/elementwise/element_loop.h"

namespace x::X_ISA {

X_KERNELS(special) {
#include "contracts/elementwise/op_tables/special.h"
}

} // namespace x::X_ISA
