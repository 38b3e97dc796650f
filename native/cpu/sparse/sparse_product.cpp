// The product of two sparse matrices, by Gustavson's method: each row of it is gathered in a dense workspace.
#include <algorithm>
#include <bit>
#include <utility>

#include "contracts/registry.h"
#include "contracts/sparse/pattern.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace x {
namespace {

/// Runs `body(first, last)` on the rows of `a`, in tasks large enough to pay for a workspace as wide as `b`.
template <class Body> void forProductRows(const SparsePattern& a, const SparsePattern& b, const Body& body) {
  const int64_t rowWork = a.rowLength() * b.rowLength();
  parallelFor(a.rows, rowWork / ceilDiv(b.columns + 1, taskWork), body);
}

/// Finds the distinct columns in one row of a · b after another.
class ColumnFinder {
public:
  ColumnFinder(const SparsePattern& a, const SparsePattern& b)
      : a(a), b(b), lastRow(b.columns, -1), found(b.columns + 1), bits(ceilDiv(b.columns, 64), 0) {}

  /// Returns how many columns `row` has.
  int64_t find(int64_t row) {
    int64_t count = 0;
    for (auto [left, leftEnd] = a.row(row); left < leftEnd && count < b.columns; ++left) {
      for (auto [right, rightEnd] = b.row(a.column(left)); right < rightEnd; ++right) {
        const int64_t column = b.column(right);
        found[count] = int32_t(column);
        count += lastRow[column] != row;
        lastRow[column] = int32_t(row);
      }
    }
    return count;
  }

  /// Writes the `count` columns that were just found, in order.
  void write(int64_t count, int32_t* target) {
    // Reading a bit for each column is quicker than sorting, unless the row is nearly empty.
    if (count * 512 < b.columns) {
      std::sort(found.data(), found.data() + count);
      std::copy_n(found.data(), count, target);
      return;
    }
    for (int64_t at = 0; at < count; ++at) bits[found[at] >> 6] |= uint64_t(1) << (found[at] & 63);
    for (int64_t first = 0; first < b.columns; first += 64)
      for (uint64_t word = std::exchange(bits[first >> 6], 0); word != 0; word &= word - 1)
        *target++ = int32_t(first + std::countr_zero(word));
  }

private:
  const SparsePattern a, b;
  const Scratch<int32_t> lastRow, found;
  /// All clear between rows.
  const Scratch<uint64_t> bits;
};

int64_t countEntries(int32_t* offsets, const SparsePattern& a, const SparsePattern& b) {
  forProductRows(a, b, [&](int64_t first, int64_t last) {
    ColumnFinder finder(a, b);
    for (int64_t row = first; row < last; ++row) offsets[row + 1] = int32_t(finder.find(row));
  });
  int64_t total = offsets[0] = 0;
  for (int64_t row = 1; row <= a.rows; ++row) offsets[row] = int32_t(total += offsets[row]);
  return total;
}

/// Without `indices`, writes the product's offsets. With them, reads those and writes its sorted columns.
/// Returns the number of entries.
int64_t productPattern(const Output& offsetsView, const std::optional<Output>& indicesView, const View& aOffsets,
                       const View& aIndices, const View& bOffsets, const View& bIndices, int64_t columns) {
  const SparsePattern b(bOffsets, bIndices, columns), a(aOffsets, aIndices, b.rows);
  int32_t* counts = offsetsView.flat<int32_t>(a.rows + 1);
  if (!indicesView) return countEntries(counts, a, b);
  const RowOffsets offsets(offsetsView, indicesView->numel());
  int32_t* indices = indicesView->dense<int32_t>();
  forProductRows(a, b, [&](int64_t first, int64_t last) {
    ColumnFinder finder(a, b);
    for (int64_t row = first; row < last; ++row) {
      const auto [begin, end] = offsets.row(row);
      require(finder.find(row) == end - begin, "the offsets of row ", row, " are not those of the product");
      finder.write(end - begin, indices + begin);
    }
  });
  return offsets.entries;
}

/// a · b at the entries of any pattern.
void productValues(const Output& output, const View& offsets, const View& indices, const View& aOffsets,
                   const View& aIndices, const View& aView, const View& bOffsets, const View& bIndices,
                   const View& bView, int64_t columns) {
  const SparsePattern wanted(offsets, indices, columns), b(bOffsets, bIndices, columns), a(aOffsets, aIndices, b.rows);
  require(wanted.rows == a.rows, "expected ", a.rows, " rows, got ", wanted.rows);
  visitFloat(output.dtype, [&]<class T>() {
    T* values = output.flat<T>(wanted.entries);
    const T *aValues = aView.flat<T>(a.entries), *bValues = bView.flat<T>(b.entries);
    forProductRows(a, b, [&](int64_t first, int64_t last) {
      // Sums in other columns are never read, so only the wanted ones are cleared for each row.
      const Scratch<double> sums(columns, 0);
      for (int64_t row = first; row < last; ++row) {
        const auto [begin, end] = wanted.row(row);
        if (begin == end) continue;
        for (int64_t entry = begin; entry < end; ++entry) sums[wanted.column(entry)] = 0;
        for (auto [left, leftEnd] = a.row(row); left < leftEnd; ++left) {
          const double factor = aValues[left];
          for (auto [right, rightEnd] = b.row(a.column(left)); right < rightEnd; ++right) {
            sums[b.column(right)] += factor * bValues[right];
          }
        }
        for (int64_t entry = begin; entry < end; ++entry) values[entry] = T(sums[wanted.column(entry)]);
      }
    });
  });
}

} // namespace

X_KERNELS(sparseProduct) {
  kernels.add<productPattern>("sparseProductPattern");
  kernels.add<productValues>("sparseProductValues");
}

} // namespace x
