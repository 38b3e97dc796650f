// Kernels with deliberate mistakes, by which the tests show that the emulation catches each kind.
#include "runtime/launch.h"

namespace x::gpu {

namespace {

/// Right only if each thread happens to run after the one before it.
__global__ void readNeighbour(int32_t* out) {
  __shared__ int32_t values[warpLanes];
  values[threadIdx.x] = 0;
  __syncthreads();
  values[threadIdx.x] = 1;
  out[threadIdx.x] = values[threadIdx.x == 0 ? 0 : threadIdx.x - 1];
}

__global__ void splitAtBarrier(int32_t*) {
  if (threadIdx.x % 2 == 0) __syncthreads();
}

__global__ void shuffleWithHalf(int32_t* out) {
  if (threadIdx.x < warpLanes / 2) out[threadIdx.x] = __shfl_xor_sync(wholeWarp, 1, 1);
}

/// Reuses the source of a copy that may not have started.
void overtakeCopy(int32_t* out) {
  static int32_t source;
  source = 1;
  check(cudaMemcpyAsync(out, &source, sizeof source, cudaMemcpyHostToDevice, context().stream), "copy to the device");
  source = 2;
}

void launchElsewhere() {
  check(cudaSetDevice(1), "select the device");
  launch(splitAtBarrier, 1, 1, nullptr);
}

void makeMistake(const Output& out, int64_t kind) {
  int32_t* onDevice = out.flat<int32_t>(warpLanes);
  int32_t onHost[warpLanes];
  if (kind == 0) launch(readNeighbour, 1, warpLanes, onDevice);
  if (kind == 1) launch(splitAtBarrier, 1, warpLanes, onDevice);
  if (kind == 2) launch(readNeighbour, 1, warpLanes, onHost);
  if (kind == 3) launch(readNeighbour, dim3(1, 65536), warpLanes, onDevice);
  if (kind == 4) download(onDevice, onHost, sizeof onHost);
  if (kind == 5) setBytes(onDevice, *onDevice, 1);
  if (kind == 6) launch(shuffleWithHalf, 1, warpLanes, onDevice);
  if (kind == 7) overtakeCopy(onDevice);
  if (kind == 8) launchElsewhere();
}

} // namespace

X_KERNELS(mistakes) { kernels.add<makeMistake>("makeMistake"); }

} // namespace x::gpu
