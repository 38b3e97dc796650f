// The updates of Adam and SGD, with a thread for each weight.
#include "contracts/optimizer/optimizer_steps.h"

#include "runtime/launch.h"

namespace x::gpu {
namespace {

struct Gpu {
  template <class Update> static void forWeights(int64_t count, int64_t, Update update) { forEach(count, update); }
};

} // namespace

X_KERNELS(optimizer_steps) {
  kernels.add<adamStep<Gpu>>("adamStep");
  kernels.add<sgdStep<Gpu>>("sgdStep");
}

} // namespace x::gpu
