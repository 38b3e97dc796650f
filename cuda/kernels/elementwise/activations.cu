#include "contracts/elementwise/activation_ops.h"
#include "kernels/elementwise/element_loop.h"

namespace x::gpu {

X_KERNELS(activations) {
#include "contracts/elementwise/op_tables/activations.h"
}

} // namespace x::gpu
