// Builds and searches tables of coordinates. Threads race for the slots, but the order of the keys is fixed.
#include "kernels/reduction/cub_calls.h"
#include "kernels/sparse/coordinate_table.h"

namespace x::gpu {
namespace {

/// Finds or takes the slot of one of `rows`. In the end that names the first row with those coordinates.
__device__ int64_t claimSlot(const DeviceTable& table, uint32_t* slots, const int32_t* rows, int64_t row) {
  const StoredKey key = {rows + row * table.width};
  const uint64_t hash = table.hashOf(key);
  const uint32_t own = table.tag(hash) | uint32_t(row + 1);
  // There are more slots than rows, so this ends.
  for (int64_t slot = table.home(hash);; slot = table.following(slot)) {
    const uint32_t held = atomicCAS(slots + slot, 0u, own);
    if (held == 0) return slot;
    if ((held & ~table.rowMask) != table.tag(hash)) continue;
    if (!table.matches(rows + (int64_t(held & table.rowMask) - 1) * table.width, key)) continue;
    atomicMin(slots + slot, own);
    return slot;
  }
}

/// Bytes have no atomics, so each looks for its own keys. They lie between its slot and the next empty one.
void fillFilter(const DeviceTable table, uint8_t* filter) {
  forEach(table.capacity, [=] __device__(int64_t home) {
    unsigned bits = 0;
    for (int64_t slot = home; table.slots[slot] != 0; slot = table.following(slot)) {
      const uint64_t hash = table.hashOf(StoredKey{table.keys + table.rowAt(slot) * table.width});
      if (table.home(hash) == home) bits |= 1u << table.filterBit(hash);
    }
    filter[home] = uint8_t(bits);
  });
}

/// Fills the table with the distinct rows, in the order in which they first occur, and returns their number.
int64_t insertCoordinates(const Output& keys, const Output& slots, const Output& filter, const View& coordinates) {
  const DeviceTable table(keys, slots, filter);
  const int32_t* rows = coordinates.dense<int32_t>({table.size, table.width});
  const DeviceScratch<uint32_t> slotScratch(table.size);
  const DeviceScratch<int64_t> rankScratch(table.size + 1);
  uint32_t* slotOf = slotScratch.data();
  int64_t* distinctBefore = rankScratch.data();
  const WritableSlots own(keys, slots, filter);
  setBytes(own.slots, 0, table.capacity * sizeof(uint32_t));
  forEach(table.size, [=] __device__(int64_t row) { slotOf[row] = uint32_t(claimSlot(table, own.slots, rows, row)); });
  forEach(table.size + 1,
          [=] __device__(int64_t at) { distinctBefore[at] = at > 0 && table.rowAt(slotOf[at - 1]) == at - 1; });
  prefixSum(distinctBefore, distinctBefore, table.size + 1);
  forEach(table.size, [=] __device__(int64_t row) {
    const int64_t position = distinctBefore[row];
    if (position == distinctBefore[row + 1]) return;
    for (int64_t column = 0; column < table.width; ++column)
      own.keys[position * table.width + column] = rows[row * table.width + column];
    uint32_t& slot = own.slots[slotOf[row]];
    slot = (slot & ~table.rowMask) | uint32_t(position + 1);
  });
  fillFilter(table, own.filter);
  return valueOf(distinctBefore + table.size);
}

void findCoordinates(const Output& output, const View& keys, const View& slots, const View& filter,
                     const View& queriesView) {
  const DeviceTable table(keys, slots, filter);
  const int32_t* queries = queriesView.dense<int32_t>({output.numel(), table.width});
  int32_t* rows = output.dense<int32_t>();
  forEach(output.numel(),
          [=] __device__(int64_t at) { rows[at] = int32_t(table.find(StoredKey{queries + at * table.width})); });
}

} // namespace

X_KERNELS(sparseCoordinates) {
  kernels.add<insertCoordinates>("insertCoordinates");
  kernels.add<findCoordinates>("findCoordinates");
}

} // namespace x::gpu
