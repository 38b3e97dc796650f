// Rearranges the positions of a sparse matrix. Values follow through indexing, which gives them gradients.
#include <algorithm>

#include "contracts/sparse/coalesce.h"
#include "contracts/sparse/pattern.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace x {
namespace {

void listRows(const Output& output, const View& offsetsView) {
  const RowOffsets offsets(offsetsView, output.numel());
  int32_t* rows = output.dense<int32_t>();
  parallelFor(offsets.rows, offsets.rowLength(), [&](int64_t first, int64_t last) {
    for (int64_t row = first; row < last; ++row) {
      const auto [begin, end] = offsets.row(row);
      std::fill(rows + begin, rows + end, int32_t(row));
    }
  });
}

/// `order` gets the position that each entry of the transpose has in the source.
void transpose(const Output& offsets, const Output& indicesView, const Output& orderView, const View& sourceOffsets,
               const View& sourceIndices) {
  const SparsePattern source(sourceOffsets, sourceIndices, offsets.numel() - 1);
  int32_t *indices = indicesView.flat<int32_t>(source.entries), *order = orderView.flat<int32_t>(source.entries);
  const CountingSort sort(offsets.dense<int32_t>(), source.columns, source.entries);
  for (int64_t entry = 0; entry < source.entries; ++entry) sort.count(source.column(entry));
  sort.start();
  for (int64_t row = 0; row < source.rows; ++row) {
    for (auto [entry, end] = source.row(row); entry < end; ++entry) {
      const int64_t slot = sort.place(source.column(entry));
      indices[slot] = int32_t(row);
      order[slot] = int32_t(entry);
    }
  }
}

int64_t coalesce(const Coalescence call) {
  const auto [count, rowCount, rows, columns, offsets, indices, slots] = call;

  // The column is in a key's upper half and the pair in its lower one, so plain integers sort.
  const Scratch<uint64_t> keys(count);
  const Scratch<int32_t> starts(rowCount + 1);
  const CountingSort byRow(starts.data(), rowCount, count);
  for (int64_t pair = 0; pair < count; ++pair) byRow.count(rows[pair]);
  byRow.start();
  for (int64_t pair = 0; pair < count; ++pair) keys[byRow.place(rows[pair])] = uint64_t(columns[pair]) << 32 | pair;
  parallelFor(rowCount, 8 * (1 + count / larger(1, rowCount)), [&](int64_t first, int64_t last) {
    for (int64_t row = first; row < last; ++row) {
      uint64_t *begin = keys.data() + starts[row], *end = keys.data() + starts[row + 1];
      if (!std::is_sorted(begin, end)) std::sort(begin, end);
    }
  });

  int32_t entries = 0;
  for (int64_t row = 0; row < rowCount; ++row) {
    offsets[row] = entries;
    for (int64_t at = starts[row]; at < starts[row + 1]; ++at) {
      if (at == starts[row] || keys[at] >> 32 != keys[at - 1] >> 32) indices[entries++] = int32_t(keys[at] >> 32);
      slots[uint32_t(keys[at])] = entries - 1;
    }
  }
  return offsets[rowCount] = entries;
}

} // namespace

X_KERNELS(sparsePattern) {
  kernels.add<listRows>("sparseRows");
  kernels.add<transpose>("sparseTranspose");
  kernels.add<sparseCoalesce<coalesce>>("sparseCoalesce");
}

} // namespace x
