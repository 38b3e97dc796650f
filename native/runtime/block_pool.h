// Memory in size classes, kept for reuse: a fresh page costs more than most operations on it.
#pragma once

#include <cstdint>
#include <deque>
#include <vector>

namespace x {

/// Where a pool gets its blocks.
struct MemorySource {
  /// Null if there is no memory for it.
  void* (*take)(int64_t bytes);
  void (*give)(void* data, int64_t bytes);
};

extern const MemorySource hostMemory;

/// Has the C library hand the pages of the small blocks that this thread has freed to the system.
void returnFreedHostMemory();

/// Blocks are 64-byte aligned and not initialised. One pool serves one thread.
class BlockPool {
public:
  /// Past `idleLimit` bytes, the blocks that have been idle longest go back to the system.
  BlockPool(MemorySource source, int64_t idleLimit) : source(source), idleLimit(idleLimit) {}
  BlockPool(const BlockPool&) = delete;
  ~BlockPool() { trim(0); }

  /// Null if the system has no memory for it.
  void* acquire(int64_t bytes);
  /// `bytes` is what the block was acquired with.
  void release(void* data, int64_t bytes);
  /// Gives back the blocks that have been idle longest, until at most `limit` bytes are.
  void trim(int64_t limit);
  int64_t idleBytes() const { return idle; }

private:
  struct IdleBlock {
    void* data;
    uint64_t since;
  };

  const MemorySource source;
  const int64_t idleLimit;
  int64_t idle = 0;
  uint64_t clock = 0;
  std::vector<std::deque<IdleBlock>> classes;
};

} // namespace x
