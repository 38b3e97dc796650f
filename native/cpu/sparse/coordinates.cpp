// Builds and searches tables of coordinates.
#include "contracts/registry.h"
#include "cpu/sparse/coordinate_table.h"
#include "runtime/parallel.h"

namespace x {
namespace {

/// About what one search of the table costs, in cheap operations.
constexpr int64_t searchWork = 16;

/// Calls `visit(index, row, hash)` for each row, in batches whose slots are fetched together.
template <class Visit>
X_INLINE void forHashes(const CoordinateTable& table, const int32_t* rows, int64_t first, int64_t last, Visit visit) {
  constexpr int64_t batch = 64;
  for (; first < last; first += batch) {
    uint64_t hashes[batch];
    const int64_t count = smaller(batch, last - first);
    for (int64_t at = 0; at < count; ++at) {
      hashes[at] = table.hash(table.code(rows + (first + at) * table.width));
      table.prefetchSlot(table.home(hashes[at]));
    }
    for (int64_t at = 0; at < count; ++at) visit(first + at, rows + (first + at) * table.width, hashes[at]);
  }
}

/// Fills the table with the distinct rows, in the order in which they first occur, and returns their number.
int64_t insertCoordinates(const Output& keys, const Output& slots, const Output& filter, const View& coordinates) {
  const CoordinateTable table(keys, slots, filter);
  const int32_t* rows = coordinates.dense<int32_t>({table.size, table.width});
  const WritableSlots own(keys, slots, filter);
  table.clear(own);
  int64_t distinct = 0;
  forHashes(table, rows, 0, table.size,
            [&](int64_t, const int32_t* row, uint64_t hash) { distinct += table.insert(own, row, hash, distinct); });
  return distinct;
}

void findCoordinates(const Output& output, const View& keys, const View& slots, const View& filter,
                     const View& queriesView) {
  const CoordinateTable table(keys, slots, filter);
  const int32_t* queries = queriesView.dense<int32_t>({output.numel(), table.width});
  int32_t* rows = output.dense<int32_t>();
  parallelFor(output.numel(), searchWork, [&](int64_t first, int64_t last) {
    forHashes(table, queries, first, last, [&](int64_t at, const int32_t* query, uint64_t hash) {
      rows[at] = table.find(hash, table.home(hash), [&](int64_t column) { return query[column]; });
    });
  });
}

} // namespace

X_KERNELS(sparseCoordinates) {
  kernels.add<insertCoordinates>("insertCoordinates");
  kernels.add<findCoordinates>("findCoordinates");
}

} // namespace x
