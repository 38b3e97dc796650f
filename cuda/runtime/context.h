// The device that kernels are being launched on: its stream, its memory, and where kernels report bad data.
#pragma once

#include <cuda_runtime.h>

#include "contracts/view.h"
#include "runtime/block_pool.h"
#include "runtime/faults.h"

namespace x::gpu {

struct Context {
  cudaStream_t stream = nullptr;
  BlockPool* pool = nullptr;
  Faults* faults = nullptr;
  const char* kernel = "";
  /// Whether the current call has waited for the stream, so that faults can be looked at for free.
  bool hasWaited = false;
};

/// That of the kernel which is running on this thread.
Context& context();

/// Sets bytes of device memory, in stream order.
void setBytes(void* data, int value, int64_t bytes);
/// Waits for the stream.
void finishWork();
/// Copies from the device, and waits for that.
void download(void* host, const void* device, int64_t bytes);

/// For a kernel that returns the size of a result, as its last step. No kernel may wait for anything else.
template <class T> T valueOf(const T* device) {
  T value;
  download(&value, device, sizeof value);
  return value;
}

/// What a `DeviceScratch` throws if the device is full.
struct NoWorkingSpace {
  int64_t bytes;
};

/// Uninitialised device memory. It can be dropped while launches still use it, since all go through one stream.
/// Take it before an operand is updated in place: without memory, the whole kernel is called again after a collection.
template <class T> class DeviceScratch {
public:
  explicit DeviceScratch(int64_t count) : bytes(count * int64_t(sizeof(T))) {
    require(count >= 0 && count < int64_t(1) << 48, "out of memory: cannot work on ", count, " elements");
    elements = static_cast<T*>(context().pool->acquire(bytes));
    if (!elements) throw NoWorkingSpace{larger(bytes, 1)};
  }
  DeviceScratch(const DeviceScratch&) = delete;
  ~DeviceScratch() { context().pool->release(elements, bytes); }

  T* data() const { return elements; }

private:
  const int64_t bytes;
  T* elements;
};

} // namespace x::gpu
