// What a kernel sees of the positions in a sparse matrix.
#pragma once

#include "contracts/view.h"

namespace x {

/// The positions from `begin` up to `end`.
struct EntryRange {
  int64_t begin, end;
};

/// Where each row starts among `entries`. Anyone can write to a tensor, so each offset is checked as it is read.
class RowOffsets {
public:
  RowOffsets(const View& view, int64_t entries)
      : rows(view.numel() - 1), entries(entries), offsets(view.dense<int32_t>()) {
    require(rows >= 0 && rows <= INT32_MAX && offsets[0] == 0 && offsets[rows] == entries,
            "the row offsets must go from 0 to ", entries);
  }

  /// The entries of the rows from `first` up to `last`.
  X_INLINE EntryRange span(int64_t first, int64_t last) const {
    const int64_t begin = offsets[first], end = offsets[last];
    require(0 <= begin && begin <= end && end <= entries, "the row offsets fall near row ", first);
    return {begin, end};
  }

  X_INLINE EntryRange row(int64_t index) const { return span(index, index + 1); }

  /// The mean number of entries in a row, rounded up, for sizing tasks.
  int64_t rowLength() const { return 1 + entries / larger(1, rows); }

  const int64_t rows, entries;

private:
  const int32_t* const offsets;
};

/// Compressed rows, with the column of each entry.
class SparsePattern : public RowOffsets {
public:
  SparsePattern(const View& offsets, const View& indices, int64_t columns)
      : RowOffsets(offsets, indices.numel()), columns(columns), indices(indices.dense<int32_t>()) {
    require(columns >= 0 && columns <= INT32_MAX, "a sparse matrix cannot have ", columns, " columns");
  }

  X_INLINE int64_t column(int64_t entry) const {
    const int64_t index = indices[entry];
    requireIndex(index, columns);
    return index;
  }

  const int64_t columns;

private:
  const int32_t* const indices;
};

/// The slots of a stable counting sort: `count` each item's bucket, call `start`, and then `place` each item.
class CountingSort {
public:
  /// `offsets` has room for one more than `buckets`. Once all items are placed, it says where each bucket starts.
  CountingSort(int32_t* offsets, int64_t buckets, int64_t items) : offsets(offsets), buckets(buckets), items(items) {
    require(buckets >= 0 && items <= INT32_MAX, "cannot sort ", items, " items into ", buckets, " buckets");
    for (int64_t bucket = 0; bucket <= buckets; ++bucket) offsets[bucket] = 0;
  }

  X_INLINE void count(int64_t bucket) const { advance(bucket); }

  void start() const {
    int32_t total = 0;
    for (int64_t bucket = 1; bucket <= buckets; ++bucket) {
      const int32_t size = offsets[bucket];
      offsets[bucket] = total;
      total += size;
    }
  }

  X_INLINE int64_t place(int64_t bucket) const {
    const int64_t slot = advance(bucket);
    requireIndex(slot, items);
    return slot;
  }

private:
  X_INLINE int64_t advance(int64_t bucket) const {
    requireIndex(bucket, buckets);
    return offsets[bucket + 1]++;
  }

  int32_t* const offsets;
  const int64_t buckets, items;
};

} // namespace x
