// Starts kernels. A launch returns at once, so a kernel cannot throw: it reports bad data through a `Guard`.
#pragma once

#include "contracts/registry.h"
#include "runtime/context.h"

#ifdef __CUDA_ARCH__
#define X_UNROLL _Pragma("unroll")
#define X_ROLLED _Pragma("unroll 1")
#else
#define X_UNROLL
#define X_ROLLED
#endif

namespace x::gpu {

inline constexpr int warpLanes = 32, blockThreads = 256;
inline constexpr unsigned wholeWarp = ~0u;

/// A grid size for a loop that strides over `count` blocks' worth of work. It is valid along x, y and z.
inline unsigned blocksFor(int64_t count) { return unsigned(smaller(larger(count, 1), 65535)); }

template <class... Parameters>
void launch(void (*kernel)(Parameters...), dim3 grid, dim3 block, std::type_identity_t<Parameters>... arguments) {
#ifdef X_CUDA_EMULATED
  emulation::launch(kernel, grid, block, context().stream, arguments...);
#else
  kernel<<<grid, block, 0, context().stream>>>(arguments...);
#endif
  check(cudaGetLastError(), "launch a kernel");
}

template <class Body>
__global__ void __launch_bounds__(blockThreads, 1) eachKernel(int64_t count, const __grid_constant__ Body body) {
  const int64_t step = int64_t(gridDim.x) * blockDim.x;
  for (int64_t index = int64_t(blockIdx.x) * blockDim.x + threadIdx.x; index < count; index += step) body(index);
}

/// Runs `[=] __device__(int64_t index) { ... }` for each index below `count`. nvcc allows such a lambda in a named
/// function, but not inside a generic lambda such as the one that `visitFloat` takes.
template <class Body> void forEach(int64_t count, Body body) {
  if (count <= 0) return;
  const int threads = int(smaller(roundUp(count, warpLanes), blockThreads));
  launch(eachKernel<Body>, unsigned(smaller(ceilDiv(count, threads), 4096)), threads, count, body);
}

/// Checks data on the device. The first failure is thrown when a value is next read.
class Guard {
public:
  /// `message` is for `holds`, and must outlive the launch. See `Fault`.
  explicit Guard(const char* message = nullptr, const char* kernel = context().kernel)
      : slot(context().faults->slot()), kernel(kernel), message(message) {}

  __device__ bool holds(bool condition, int64_t value = 0, int64_t size = 0) const {
    if (!condition) report(message, value, size);
    return condition;
  }

  __device__ bool inRange(int64_t index, int64_t size) const {
    if (uint64_t(index) < uint64_t(size)) return true;
    report(outOfRange, index, size);
    return false;
  }

private:
  __device__ void report(const char* text, int64_t value, int64_t size) const {
    if (atomicCAS(slot.isClaimed, 0, 1) == 0) *slot.fault = {kernel, text, value, size};
  }

  FaultSlot slot;
  const char *kernel, *message;
  // A literal in device code would have an address on the device.
  const char* outOfRange = "index {value} is out of range for size {size}";
};

} // namespace x::gpu
