// The update of a confusion matrix.
#include <atomic>

#include "contracts/registry.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace x {
namespace {

struct Pairs {
  const int64_t *rows, *columns;
  int64_t classes;

  /// Adds `step` to the cell of each pair in [begin, end). Returns where it stopped: `end`, or at a bad label.
  int64_t count(int64_t* counts, int64_t begin, int64_t end, int64_t step) const {
    const Pairs pairs = *this; // a copy, which the counts cannot alias
    const uint64_t size = classes;
    for (int64_t at = begin; at < end; ++at) {
      const uint64_t row = pairs.rows[at], column = pairs.columns[at];
      if (row >= size || column >= size) [[unlikely]]
        return at;
      // A large matrix is not in cache, and a prefetch of a bad label's cell does no harm.
      if (size > 256 && at + 32 < end)
        __builtin_prefetch(counts + (pairs.rows[at + 32] * size + pairs.columns[at + 32]), 1);
      counts[row * size + column] += step;
    }
    return end;
  }

  /// `count` with a step of 1, for a matrix that is in cache. It reads a group of labels before it writes their counts,
  /// since a load may have to wait for the stores before it.
  int64_t countInGroups(int64_t* counts, int64_t at, int64_t end) const {
    constexpr int group = 8;
    const Pairs pairs = *this;
    const uint64_t size = classes;
    for (; at + group <= end; at += group) {
      uint64_t cells[group];
#pragma GCC unroll group
      for (int pair = 0; pair < group; ++pair) {
        const uint64_t row = pairs.rows[at + pair], column = pairs.columns[at + pair];
        if (row >= size || column >= size) [[unlikely]]
          return count(counts, at, end, 1);
        cells[pair] = row * size + column;
      }
#pragma GCC unroll group
      for (const uint64_t cell : cells) ++counts[cell];
    }
    return count(counts, at, end, 1);
  }
};

/// For a matrix that is small beside the labels: each part counts into a table of its own.
bool countInTables(int64_t* counts, const Pairs& pairs, int64_t length, int64_t parts) {
  const int64_t cells = pairs.classes * pairs.classes, pitch = roundUp(cells, 16);
  const Scratch<int64_t> tables(parts * pitch, 0);
  std::atomic<bool> isValid = true;
  parallelTasks(parts, [&](int64_t part) {
    const int64_t begin = length * part / parts, end = length * (part + 1) / parts;
    if (pairs.countInGroups(&tables[part * pitch], begin, end) < end) isValid = false;
  });
  if (!isValid) return false;
  for (int64_t part = 0; part < parts; ++part) {
    for (int64_t cell = 0; cell < cells; ++cell) counts[cell] += tables[part * pitch + cell];
  }
  return true;
}

/// For a large matrix. Taking the counts back after a bad label spares good ones a pass of their own.
bool countInPlace(int64_t* counts, const Pairs& pairs, int64_t length) {
  const int64_t counted = pairs.count(counts, 0, length, 1);
  if (counted < length) pairs.count(counts, 0, counted, -1);
  return counted == length;
}

/// Adds 1 to matrix[row, column] for each pair. If a label is out of range, it adds nothing and returns false.
bool countPairs(const Output& matrix, const View& rows, const View& columns) {
  const int64_t classes = matrix.size(0), length = rows.numel();
  int64_t* counts = matrix.dense<int64_t>({classes, classes});
  const Pairs pairs{rows.dense<int64_t>({length}), columns.dense<int64_t>({length}), classes};
  const int64_t parts = smaller(4 * availableThreads(), length / larger(taskWork, 8 * classes * classes));
  return parts > 0 ? countInTables(counts, pairs, length, parts) : countInPlace(counts, pairs, length);
}

} // namespace

X_KERNELS(countPairs) { kernels.add<countPairs>("countPairs"); }

} // namespace x
