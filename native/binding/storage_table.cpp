#include "binding/storage_table.h"

namespace x {
namespace {

/// V8 promotes an object that survives two minor collections, and only a major one can free it after that.
constexpr int youngSweeps = 2;
/// About what a reference and its owner cost, so that many tiny blocks bring on a major collection too.
constexpr int64_t bookkeepingBytes = 512;

} // namespace

StorageTable::~StorageTable() {
  for (size_t handle = 0; handle < memory.size(); ++handle)
    if (memory[handle].data) release(int64_t(handle));
  for (const auto& [data, loan] : loans) pool.release(data, loan.bytes);
}

int64_t StorageTable::allocate(napi_value owner, int64_t bytes) {
  if (freeHandles.empty()) {
    owners.emplace_back();
    memory.emplace_back();
    freeHandles.push_back(memory.size() - 1);
  }
  void* data = pool.acquire(bytes);
  if (!data) return -1;
  const size_t handle = freeHandles.back();
  if (napi_create_reference(env, owner, 0, &owners[handle].reference) != napi_ok) {
    pool.release(data, bytes);
    fail({"a block's owner must be an object"});
  }
  freeHandles.pop_back();
  memory[handle] = {data, bytes};
  watch(handle);
  live += bytes;
  peak = larger(peak, live);
  return int64_t(handle);
}

void StorageTable::watch(size_t handle) {
  if (owners[handle].sweepsLeft == 0) young.push_back(handle);
  owners[handle].sweepsLeft = youngSweeps;
}

napi_value StorageTable::objectOf(napi_ref reference) const {
  napi_value object = nullptr;
  require(!reference || napi_get_reference_value(env, reference, &object) == napi_ok, "cannot read a block's owner");
  return object;
}

void StorageTable::refer(napi_ref& slot, napi_value object) {
  napi_ref reference = nullptr;
  require(!object || napi_create_reference(env, object, 0, &reference) == napi_ok, "a block's owner must be an object");
  if (slot) napi_delete_reference(env, slot);
  slot = reference;
}

void StorageTable::pin(int64_t handle, napi_value pin) {
  requireLive(handle);
  refer(owners[handle].pin, pin);
}

void StorageTable::unpin(int64_t handle) {
  requireLive(handle);
  refer(owners[handle].pin, nullptr);
  if (objectOf(owners[handle].reference)) watch(size_t(handle));
  else release(handle);
}

napi_value StorageTable::revive(int64_t handle, napi_value heir) {
  requireLive(handle);
  if (const napi_value owner = objectOf(owners[handle].reference)) return owner;
  refer(owners[handle].reference, heir);
  return heir;
}

void StorageTable::requireLive(int64_t handle) const {
  require(uint64_t(handle) < memory.size() && memory[handle].data, "the tensor's memory has been freed");
}

void StorageTable::release(int64_t handle) {
  requireLive(handle);
  const Block block = memory[handle];
  memory[handle] = {};
  refer(owners[handle].reference, nullptr);
  refer(owners[handle].pin, nullptr);
  live -= block.bytes;
  if (const auto loan = loans.find(block.data); loan != loans.end()) loan->second.isReleased = true;
  else pool.release(block.data, block.bytes);
  freeHandles.push_back(size_t(handle));
}

void StorageTable::lend(const Block& block) {
  Loan& loan = loans[block.data];
  loan.bytes = block.bytes;
  ++loan.borrowers;
}

void StorageTable::takeBack(const Block& block) {
  Loan& loan = loans.at(block.data);
  if (--loan.borrowers > 0) return;
  if (loan.isReleased) pool.release(block.data, block.bytes);
  loans.erase(block.data);
}

void StorageTable::releaseIfCollected(size_t handle) {
  if (!memory[handle].data) return;
  // Without a scope of its own, a sweep would hold one handle for every live tensor.
  napi_handle_scope scope = nullptr;
  if (napi_open_handle_scope(env, &scope) != napi_ok) return;
  const auto isGone = [&](napi_ref reference) {
    napi_value object = nullptr;
    return !reference || (napi_get_reference_value(env, reference, &object) == napi_ok && !object);
  };
  const bool collected = isGone(owners[handle].reference) && isGone(owners[handle].pin);
  napi_close_handle_scope(env, scope);
  if (collected) release(int64_t(handle));
}

int64_t StorageTable::sweep(bool all) {
  std::erase_if(young, [&](size_t handle) {
    releaseIfCollected(handle);
    int& sweepsLeft = owners[handle].sweepsLeft;
    sweepsLeft = memory[handle].data ? sweepsLeft - 1 : 0;
    return sweepsLeft == 0;
  });
  if (all)
    for (size_t handle = 0; handle < memory.size(); ++handle) releaseIfCollected(handle);
  return live + int64_t(memory.size() - freeHandles.size()) * bookkeepingBytes;
}

char* StorageTable::range(int64_t handle, int64_t offset, int64_t bytes) const {
  requireLive(handle);
  const Block& block = memory[handle];
  require(offset >= 0 && offset <= block.bytes - bytes, bytes, " bytes at ", offset, " are outside a block of ",
          block.bytes);
  return static_cast<char*>(block.data) + offset;
}

} // namespace x
