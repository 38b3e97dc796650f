#include "kernels/elementwise/element_loop.h"

namespace x::gpu {

X_KERNELS(elementary) {
  X_ADD_OP(pow, All, 32);
#include "contracts/elementwise/op_tables/elementary.h"
}

} // namespace x::gpu
