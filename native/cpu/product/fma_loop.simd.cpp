// The processor's peak arithmetic rate, for benchmarks to compare with.
#include "contracts/registry.h"
#include "cpu/vector.h"
#include "runtime/parallel.h"

namespace x::X_ISA {
namespace {

/// Runs one loop of multiply-adds in registers for each element of `out`. Returns the number of operations.
double fmaLoop(const Output& out, int64_t iterations) {
  constexpr int chains = 12;
  float* results = out.dense<float>();
  parallelTasks(out.numel(), [&](int64_t task) {
    // Unknown to the compiler, so that it cannot fold the loop.
    volatile float opaque = 0.5f;
    const Vec<float> factor = splat<float>(opaque), term = splat<float>(opaque);
    Vec<float> values[chains], total = {};
    X_UNROLL for (int chain = 0; chain < chains; ++chain) values[chain] = term + float(chain);
    for (int64_t step = 0; step < iterations; ++step)
      X_UNROLL for (int chain = 0; chain < chains; ++chain) values[chain] = values[chain] * factor + term;
    X_UNROLL for (int chain = 0; chain < chains; ++chain) total += values[chain];
    results[task] = sumLanes(total);
  });
  return 2.0 * chains * lanes<float> * double(iterations) * double(out.numel());
}

} // namespace

X_KERNELS(fmaLoop) { kernels.add<fmaLoop>("fmaLoop"); }

} // namespace x::X_ISA
