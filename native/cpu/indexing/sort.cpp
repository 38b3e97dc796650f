// Stable sorting and searching of rows.
#include <algorithm>
#include <utility>

#include "contracts/indexing/order_key.h"
#include "contracts/registry.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace x {
namespace {

template <class Key, class Position> struct Entry {
  Key key;
  Position position;

  bool operator<(const Entry& other) const { return key != other.key ? key < other.key : position < other.position; }
};

/// Sorts a byte at a time, from the lowest. Returns whichever of the two buffers holds the result.
template <class Item> Item* radixSort(Item* items, Item* spare, int64_t count) {
  constexpr int passes = sizeof(items->key);
  decltype(items->position) starts[passes][256] = {};
  for (int64_t index = 0; index < count; ++index)
#pragma GCC unroll 8
    for (int pass = 0; pass < passes; ++pass) ++starts[pass][uint8_t(items[index].key >> 8 * pass)];
  for (int pass = 0; pass < passes; ++pass) {
    auto* start = starts[pass];
    if (int64_t(start[uint8_t(items->key >> 8 * pass)]) == count) continue;
    decltype(items->position) total = 0;
    for (int digit = 0; digit < 256; ++digit) total += std::exchange(start[digit], total);
    for (int64_t index = 0; index < count; ++index)
      spare[start[uint8_t(items[index].key >> 8 * pass)]++] = items[index];
    std::swap(items, spare);
  }
  return items;
}

template <class T, class Position> void sortRows(const Output& out, const View& input, bool descending) {
  using Item = Entry<decltype(orderKey(T())), Position>;
  const int64_t rows = input.size(0), length = input.size(1), wanted = out.size(1);
  const T* values = input.dense<T>({rows, length});
  int64_t* positions = out.dense<int64_t>({rows, wanted});
  require(wanted <= length, "cannot take ", wanted, " of ", length, " elements");
  if (wanted == 0) return;
  parallelFor(rows, 32 * length, [&](int64_t begin, int64_t end) {
    const Scratch<Item> items(length), spare(length);
    for (int64_t row = begin; row < end; ++row) {
      for (int64_t index = 0; index < length; ++index) {
        const auto key = orderKey(values[row * length + index]);
        items[index] = {descending ? ~key : key, Position(index)};
      }
      Item* sorted = items.data();
      if (wanted * 32 <= length || length < 48) std::partial_sort(sorted, sorted + wanted, sorted + length);
      else sorted = radixSort(sorted, spare.data(), length);
      for (int64_t index = 0; index < wanted; ++index)
        positions[row * wanted + index] = int64_t(sorted[index].position);
    }
  });
}

/// Writes as many of each row's sorted positions as `out` has columns.
void argsort(const Output& out, const View& input, bool descending) {
  visitAccumulator(input.dtype, [&]<class T>() {
    if (sizeof(T) == 4 && input.size(1) < INT32_MAX) sortRows<float, uint32_t>(out, input, descending);
    else sortRows<T, uint64_t>(out, input, descending);
  });
}

/// For each value, how many elements of its sorted row are not above it.
void searchSorted(const Output& out, const View& sortedRows, const View& valueRows) {
  const int64_t rows = out.size(0), count = out.size(1), length = sortedRows.size(1);
  int64_t* positions = out.dense<int64_t>({rows, count});
  const double *sorted = sortedRows.dense<double>({rows, length}), *values = valueRows.dense<double>({rows, count});
  parallelFor(rows * count, 64, [&](int64_t begin, int64_t end) {
    for (int64_t at = begin; at < end; ++at) {
      const double* row = sorted + at / count * length;
      positions[at] = std::upper_bound(row, row + length, values[at]) - row;
    }
  });
}

} // namespace

X_KERNELS(sort) {
  kernels.add<argsort>("argsort");
  kernels.add<searchSorted>("searchSorted");
}

} // namespace x
