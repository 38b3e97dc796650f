// The updates of Adam and SGD, each in one pass over the weights.
#include "contracts/optimizer/optimizer_steps.h"
#include "cpu/vector.h"
#include "runtime/parallel.h"

namespace x::X_ISA {
namespace {

struct Cpu {
  static void forWeights(int64_t count, int64_t work, auto update) {
    parallelFor(count, work, [&](int64_t begin, int64_t end) {
      // A copy on the stack is out of reach of the stores, so its constants stay in registers.
      const auto local = update;
      X_VECTORIZE for (int64_t index = begin; index < end; ++index) local(index);
    });
  }
};

} // namespace

X_KERNELS(optimizer_steps) {
  kernels.add<adamStep<Cpu>>("adamStep");
  kernels.add<sgdStep<Cpu>>("sgdStep");
}

} // namespace x::X_ISA
