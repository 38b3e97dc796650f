// Ties each block to the JavaScript object that owns it.
#pragma once

#include <node_api.h>

#include <unordered_map>

#include "contracts/arguments.h"
#include "runtime/block_pool.h"

namespace x {

/// A block is free once the weak reference to its owner has gone empty. Unlike a finalizer, that can be polled in the
/// middle of a synchronous loop. A pin is a second weak reference, which keeps the block although its owner is gone.
class StorageTable {
public:
  StorageTable(napi_env env, BlockPool& pool) : env(env), pool(pool) {}
  ~StorageTable();

  /// Returns a handle, or -1 without memory.
  int64_t allocate(napi_value owner, int64_t bytes);
  void release(int64_t handle);
  /// Keeps the block for as long as `pin` lives, or until `unpin`.
  void pin(int64_t handle, napi_value pin);
  /// Frees the block if its owner has been collected.
  void unpin(int64_t handle);
  /// Returns the block's owner. If that has been collected, `heir` becomes it.
  napi_value revive(int64_t handle, napi_value heir);
  /// Frees the blocks of collected owners, among the recent ones or all. Returns the bytes in use, with bookkeeping.
  int64_t sweep(bool all);

  /// Another thread is about to use the block. If it is released meanwhile, the pool gets it only at `takeBack`.
  void lend(const Block& block);
  void takeBack(const Block& block);

  /// The address of a range, which must lie inside the block.
  char* range(int64_t handle, int64_t offset, int64_t bytes) const;
  std::span<const Block> blocks() const { return memory; }

  int64_t liveBytes() const { return live; }
  int64_t peakBytes() const { return peak; }
  int64_t pooledBytes() const { return pool.idleBytes(); }

private:
  struct Owner {
    napi_ref reference = nullptr;
    napi_ref pin = nullptr;
    /// Above 0 while the handle is in `young`.
    int sweepsLeft = 0;
  };

  struct Loan {
    int64_t bytes = 0;
    int64_t borrowers = 0;
    bool isReleased = false;
  };

  void requireLive(int64_t handle) const;
  /// The object behind a reference, or null if there is none or it has been collected.
  napi_value objectOf(napi_ref reference) const;
  /// Makes `slot` a weak reference to `object`, or with null clears it.
  void refer(napi_ref& slot, napi_value object);
  /// Has the next sweeps of recent blocks look at this one.
  void watch(size_t handle);
  void releaseIfCollected(size_t handle);

  napi_env env;
  BlockPool& pool;
  std::vector<Block> memory;
  std::vector<Owner> owners;
  std::vector<size_t> freeHandles, young;
  std::unordered_map<void*, Loan> loans;
  int64_t live = 0, peak = 0;
};

} // namespace x
