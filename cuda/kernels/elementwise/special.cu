#include "contracts/elementwise/special_ops.h"
#include "contracts/random/gamma_ops.h"
#include "kernels/elementwise/element_loop.h"

namespace x::gpu {

X_KERNELS(special) {
#include "contracts/elementwise/op_tables/special.h"
}

} // namespace x::gpu
