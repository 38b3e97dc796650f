// The element-wise activations of @x/nn, each with its gradient.
#include "contracts/elementwise/activation_ops.h"
#include "cpu/elementwise/element_loop.h"

namespace x::X_ISA {

X_KERNELS(activations) {
#include "contracts/elementwise/op_tables/activations.h"
}

} // namespace x::X_ISA
