// Checks and rearranges the positions of a sparse matrix.
#include "kernels/sparse/pattern.h"

#include "contracts/sparse/coalesce.h"
#include "kernels/indexing/sort.h"
#include "kernels/reduction/cub_calls.h"

namespace x::gpu {
namespace {

void checkOffsets(const int32_t* offsets, int64_t rows, int64_t entries) {
  const Guard ends("the row offsets must go from 0 to the number of entries"), rising("the row offsets fall");
  forEach(rows + 1, [=] __device__(int64_t row) {
    if (row < rows) rising.holds(offsets[row] <= offsets[row + 1]);
    else ends.holds(offsets[0] == 0 && offsets[rows] == entries);
  });
}

void requireBuckets(int64_t items, int64_t buckets) {
  require(buckets >= 0 && buckets <= INT32_MAX && items <= INT32_MAX, "cannot sort ", items, " items into ", buckets,
          " buckets");
}

void listRows(const Output& output, const View& offsetsView) {
  const DeviceOffsets offsets(offsetsView, output.numel());
  int32_t* rows = output.dense<int32_t>();
  forEach(offsets.entries, [=] __device__(int64_t entry) { rows[entry] = int32_t(offsets.rowOf(entry)); });
}

/// `order` gets the position that each entry of the transpose has in the source.
void transpose(const Output& offsetsView, const Output& indicesView, const Output& orderView, const View& sourceOffsets,
               const View& sourceIndices) {
  const DevicePattern source(sourceOffsets, sourceIndices, offsetsView.numel() - 1);
  const int64_t count = source.entries;
  int32_t *indices = indicesView.flat<int32_t>(count), *order = orderView.flat<int32_t>(count);
  int32_t* offsets = offsetsView.dense<int32_t>();
  requireBuckets(count, source.columns);
  const DeviceScratch<uint64_t> keyScratch(count);
  const DeviceScratch<int64_t> originScratch(count);
  uint64_t* keys = keyScratch.data();
  int64_t* origins = originScratch.data();
  forEach(count, [=] __device__(int64_t entry) { keys[entry] = source.column(entry); });
  sortRows(keys, origins, 1, count);
  forEach(count, [=] __device__(int64_t slot) {
    indices[slot] = int32_t(source.rowOf(origins[slot]));
    order[slot] = int32_t(origins[slot]);
  });
  forEach(source.columns + 1, [=] __device__(int64_t column) {
    offsets[column] = int32_t(partitionPoint(count, [&](int64_t slot) { return keys[slot] < uint64_t(column); }));
  });
}

int64_t coalesce(const Coalescence call) {
  const int64_t count = call.count, rowCount = call.rowCount;
  requireBuckets(count, rowCount);
  const DeviceScratch<uint64_t> keyScratch(count);
  const DeviceScratch<int64_t> originScratch(count), rankScratch(count + 1);
  uint64_t* keys = keyScratch.data();
  int64_t *origins = originScratch.data(), *distinctBefore = rankScratch.data();
  const Guard guard;
  forEach(count, [=] __device__(int64_t pair) {
    guard.inRange(call.rows[pair], rowCount);
    keys[pair] = uint64_t(call.rows[pair]) << 32 | uint32_t(call.columns[pair]);
  });
  sortRows(keys, origins, 1, count);
  forEach(count + 1, [=] __device__(int64_t at) { distinctBefore[at] = at < 2 ? at : keys[at - 1] != keys[at - 2]; });
  prefixSum(distinctBefore, distinctBefore, count + 1);
  forEach(count, [=] __device__(int64_t at) {
    const int64_t entry = distinctBefore[at + 1] - 1;
    call.slots[origins[at]] = int32_t(entry);
    if (entry == distinctBefore[at]) call.indices[entry] = int32_t(keys[at]);
  });
  forEach(rowCount + 1, [=] __device__(int64_t row) {
    const int64_t first = partitionPoint(count, [&](int64_t at) { return keys[at] >> 32 < uint64_t(row); });
    call.offsets[row] = int32_t(distinctBefore[first]);
  });
  return valueOf(distinctBefore + count);
}

} // namespace

DeviceOffsets::DeviceOffsets(const View& view, int64_t entries)
    : rows(view.numel() - 1), entries(entries), offsets(view.dense<int32_t>()) {
  require(rows >= (entries > 0) && rows <= INT32_MAX && entries <= INT32_MAX, "the row offsets must go from 0 to ",
          entries);
  checkOffsets(offsets, rows, entries);
}

DevicePattern::DevicePattern(const View& offsets, const View& indices, int64_t columns)
    : DeviceOffsets(offsets, indices.numel()), columns(columns), indices(indices.dense<int32_t>()) {
  require(columns >= 0 && columns <= INT32_MAX, "a sparse matrix cannot have ", columns, " columns");
}

X_KERNELS(sparsePattern) {
  kernels.add<listRows>("sparseRows");
  kernels.add<transpose>("sparseTranspose");
  kernels.add<sparseCoalesce<coalesce>>("sparseCoalesce");
}

} // namespace x::gpu
