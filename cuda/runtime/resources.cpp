#include "runtime/resources.h"

#include <cstdio>

#include "contracts/error.h"

namespace x::gpu {

void check(cudaError_t status, const char* action) {
  if (status == cudaSuccess) return;
  // Or the next launch would report it again.
  (void)cudaGetLastError();
  fail({"CUDA failed to ", action, ": ", cudaGetErrorString(status)});
}

void warnIfFailed(cudaError_t status, const char* action) {
  // At exit the runtime may have gone first, and has then freed everything.
  if (status == cudaSuccess || status == cudaErrorCudartUnloading) return;
  (void)cudaGetLastError();
  std::fprintf(stderr, "@x/cuda: CUDA failed to %s: %s\n", action, cudaGetErrorString(status));
}

Stream createStream() {
  cudaStream_t stream = nullptr;
  check(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), "create a stream");
  return Stream(stream);
}

Event createEvent() {
  cudaEvent_t event = nullptr;
  check(cudaEventCreateWithFlags(&event, cudaEventDisableTiming), "create an event");
  return Event(event);
}

DeviceMemory allocateOnDevice(size_t bytes) {
  void* data = nullptr;
  check(cudaMalloc(&data, bytes), "allocate memory");
  return DeviceMemory(data);
}

PinnedMemory allocatePinned(size_t bytes) {
  void* data = nullptr;
  check(cudaHostAlloc(&data, bytes, cudaHostAllocMapped), "allocate host memory");
  return PinnedMemory(data);
}

} // namespace x::gpu
