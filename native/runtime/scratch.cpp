#include "runtime/scratch.h"

#include "contracts/error.h"
#include "runtime/block_pool.h"

namespace x {
namespace {

thread_local BlockPool pool(hostMemory, 32 << 20);

} // namespace

void* acquireScratch(int64_t count, int64_t elementBytes) {
  void* data = count >= 0 && count <= INT64_MAX / elementBytes ? pool.acquire(count * elementBytes) : nullptr;
  require(data != nullptr, "out of memory: cannot allocate working space for ", count, " elements");
  return data;
}

void releaseScratch(void* data, int64_t bytes) { pool.release(data, bytes); }

} // namespace x
