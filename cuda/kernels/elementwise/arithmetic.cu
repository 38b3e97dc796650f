#include "kernels/elementwise/element_loop.h"

namespace x::gpu {

X_KERNELS(arithmetic) {
#include "contracts/elementwise/op_tables/arithmetic.h"
}

} // namespace x::gpu
