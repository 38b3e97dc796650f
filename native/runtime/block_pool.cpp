#include "runtime/block_pool.h"

#include <bit>
#include <new>

#include "contracts/view.h"

#ifdef __linux__
#include <sys/mman.h>
#endif
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace x {
namespace {

constexpr int64_t alignment = 64;

/// AddressSanitizer sees an overrun or a stale pointer only in a block that has its exact size and is not reused.
#ifdef X_SANITIZED
constexpr bool isPooling = false;
#else
constexpr bool isPooling = true;
#endif

/// Multiples of 64 bytes up to 512, and then four sizes for each doubling.
size_t classOf(int64_t bytes) {
  const uint64_t units = uint64_t(larger(bytes, 1) - 1) / alignment;
  const int shift = units < 8 ? 0 : int(std::bit_width(units)) - 3;
  return size_t(4 * shift) + (units >> shift);
}

int64_t capacityOf(size_t sizeClass) {
  const size_t shift = sizeClass < 8 ? 0 : sizeClass / 4 - 1;
  return int64_t((sizeClass - 4 * shift + 1) << shift) * alignment;
}

#if defined(__linux__) && !defined(X_SANITIZED)
#define X_MAP_LARGE_BLOCKS
constexpr int64_t hugePage = 2 << 20;

void* mapAligned(int64_t bytes) {
  void* mapping = mmap(nullptr, bytes + hugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED) return nullptr;
  const int64_t lead = int64_t(-reinterpret_cast<uintptr_t>(mapping) % hugePage);
  char* data = static_cast<char*>(mapping) + lead;
  if (lead > 0) munmap(mapping, lead);
  munmap(data + bytes, hugePage - lead);
  madvise(data, bytes, MADV_HUGEPAGE);
  return data;
}
#endif

void* takeFromSystem(int64_t bytes) {
#ifdef X_MAP_LARGE_BLOCKS
  if (bytes >= hugePage) return mapAligned(bytes);
#endif
  return operator new(size_t(bytes), std::align_val_t(alignment), std::nothrow);
}

/// The small blocks that have gone back to the C library, but perhaps not to the system.
thread_local int64_t freedBytes = 0;
constexpr int64_t mostFreedBytes = 32 << 20;

void returnToSystem(void* data, int64_t bytes) {
#ifdef X_MAP_LARGE_BLOCKS
  if (bytes >= hugePage) return void(munmap(data, bytes));
#endif
  operator delete(data, std::align_val_t(alignment));
  freedBytes += bytes;
  if (freedBytes >= mostFreedBytes) returnFreedHostMemory();
}

} // namespace

const MemorySource hostMemory = {takeFromSystem, returnToSystem};

void returnFreedHostMemory() {
#if defined(__GLIBC__) && !defined(X_SANITIZED)
  // By itself glibc shrinks only the top of its heap, so one live block there keeps all the pages below it.
  if (freedBytes > 0) malloc_trim(0);
#endif
  freedBytes = 0;
}

void* BlockPool::acquire(int64_t bytes) {
  if (bytes < 0 || bytes > int64_t(1) << 48) return nullptr;
  if (!isPooling) return takeFromSystem(bytes);
  const size_t sizeClass = classOf(bytes);
  const int64_t capacity = capacityOf(sizeClass);
  if (sizeClass >= classes.size()) classes.resize(sizeClass + 1);
  if (auto& blocks = classes[sizeClass]; !blocks.empty()) {
    // The latest is the likeliest to be in cache.
    void* data = blocks.back().data;
    blocks.pop_back();
    idle -= capacity;
    return data;
  }
  if (void* data = source.take(capacity)) return data;
  trim(0);
  return source.take(capacity);
}

void BlockPool::release(void* data, int64_t bytes) {
  if (!isPooling) return returnToSystem(data, bytes);
  const size_t sizeClass = classOf(bytes);
  const int64_t capacity = capacityOf(sizeClass);
  if (capacity > idleLimit) return source.give(data, capacity);
  classes[sizeClass].push_back({data, clock++});
  idle += capacity;
  trim(idleLimit);
}

void BlockPool::trim(int64_t limit) {
  while (idle > limit) {
    std::deque<IdleBlock>* oldest = nullptr;
    for (auto& blocks : classes)
      if (!blocks.empty() && (!oldest || blocks.front().since < oldest->front().since)) oldest = &blocks;
    const int64_t capacity = capacityOf(size_t(oldest - classes.data()));
    source.give(oldest->front().data, capacity);
    oldest->pop_front();
    idle -= capacity;
  }
}

} // namespace x
