// Stable sorting and searching of rows.
#include "kernels/indexing/sort.h"

#include <utility>

#include "contracts/indexing/order_key.h"
#include "kernels/reduction/cub_calls.h"
#include "runtime/launch.h"

namespace x::gpu {
namespace {

/// How many of the sorted `items` are below `value`, or with `orEqual` not above it.
template <class T> __device__ int64_t countBefore(const T* items, int64_t count, T value, bool orEqual) {
  int64_t low = 0;
  while (low < count) {
    const int64_t middle = low + (count - low) / 2;
    if (orEqual ? !(value < items[middle]) : items[middle] < value) low = middle + 1;
    else count = middle;
  }
  return low;
}

/// Merges neighbouring runs of `width`. Each element finds its own place, by its rank in the other run.
void mergeRuns(Entries to, Entries from, int64_t rows, int64_t length, int64_t width) {
  forEach(rows * length, [=] __device__(int64_t at) {
    const int64_t column = at % length, row = at - column, own = column / width * width,
                  other = (column / width ^ 1) * width;
    const int64_t rank = other < length ? countBefore(from.keys + row + other, smaller(width, length - other),
                                                      from.keys[at], other < own)
                                        : 0;
    const int64_t place = row + smaller(own, other) + column - own + rank;
    to.keys[place] = from.keys[at];
    to.positions[place] = from.positions[at];
  });
}

template <class T>
void sortValues(int64_t* out, const T* values, int64_t rows, int64_t length, int64_t wanted, bool descending) {
  const DeviceScratch<uint64_t> keyScratch(rows * length);
  const DeviceScratch<int64_t> positionScratch(rows * length);
  const Entries entries = {keyScratch.data(), positionScratch.data()};
  forEach(rows * length, [=] __device__(int64_t at) {
    const uint64_t key = orderKey(values[at]);
    entries.keys[at] = descending ? ~key : key;
  });
  sortRows(entries.keys, entries.positions, rows, length);
  forEach(rows * wanted,
          [=] __device__(int64_t at) { out[at] = entries.positions[at / wanted * length + at % wanted]; });
}

void argsort(const Output& out, const View& input, bool descending) {
  const int64_t rows = input.size(0), length = input.size(1), wanted = out.size(1);
  require(wanted <= length, "cannot take ", wanted, " of ", length, " elements");
  visitAccumulator(input.dtype, [&]<class T>() {
    sortValues(out.dense<int64_t>({rows, wanted}), input.dense<T>({rows, length}), rows, length, wanted, descending);
  });
}

void searchSorted(const Output& out, const View& sortedRows, const View& valueRows) {
  const int64_t rows = out.size(0), count = out.size(1), length = sortedRows.size(1);
  int64_t* positions = out.dense<int64_t>({rows, count});
  const double *sorted = sortedRows.dense<double>({rows, length}), *values = valueRows.dense<double>({rows, count});
  forEach(rows * count, [=] __device__(int64_t at) {
    positions[at] = countBefore(sorted + at / count * length, length, values[at], true);
  });
}

} // namespace

void sortRows(uint64_t* keys, int64_t* positions, int64_t rows, int64_t length) {
  const DeviceScratch<uint64_t> spareKeys(rows * length);
  const DeviceScratch<int64_t> sparePositions(rows * length);
  Entries current = {keys, positions}, spare = {spareKeys.data(), sparePositions.data()};
  if (rows == 1) {
    forEach(length, [=] __device__(int64_t at) { spare.keys[at] = keys[at], spare.positions[at] = at; });
    return radixSort(current, spare, length);
  }
  forEach(rows * length, [=] __device__(int64_t at) { positions[at] = at % length; });
  // With an odd number of passes, one more merges nothing and brings the result home.
  for (int64_t width = 1; width < length || current.keys != keys; width *= 2) {
    mergeRuns(spare, current, rows, length, width);
    std::swap(current, spare);
  }
}

X_KERNELS(sort) {
  kernels.add<argsort>("argsort");
  kernels.add<searchSorted>("searchSorted");
}

} // namespace x::gpu
