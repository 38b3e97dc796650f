// The singular value decomposition of a wide matrix: a reduction to bidiagonal form, and then Golub and Kahan's QR
// algorithm. The band is that of the transpose, so its left vectors are the long ones.
#include "cpu/linalg/band.h"
#include "cpu/linalg/deferred_matrix.h"
#include "cpu/linalg/reflectors.h"
#include "cpu/linalg/rotations.h"

namespace x::X_ISA {
namespace {

/// The reflectors of the rows take the place of the matrix. Those of the columns start one element later.
template <class T> void bidiagonalize(const Reflectors<T>& ofRows, const Reflectors<T>& ofColumns, Band& band) {
  const Block<T>& a = ofRows.vectors;
  DeferredMatrix<T> rest(a);
  const Scratch<T> scratch(a.columns);
  T* const image = scratch.data();
  for (int64_t step = 0; step < a.rows; ++step) {
    const int64_t next = step + 1;
    T *const row = a[step], *const column = ofColumns.vectors[step];
    rest.readFirstRow(row);
    band.diagonal[step] = makeReflector(row + step, a.columns - step, ofRows.taus[step]);
    if (next == a.rows) break;
    rest.shrinkTo(next, step);
    rest.multiplyRight(image, row, ofRows.taus[step]);
    rest.subtract(image, row);

    rest.readFirstColumn(column);
    band.above[step] = makeReflector(column + next, a.rows - next, ofColumns.taus[step]);
    rest.shrinkTo(next, next);
    rest.multiplyLeft(image, column, ofColumns.taus[step]);
    rest.subtract(column, image);
  }
}

/// An upper bidiagonal matrix, with the rotations that were applied to its rows and to its columns.
template <class T> struct Bidiagonal {
  double *d, *e;
  RotatedBasis<T>&left, &right;

  /// With a zero on the diagonal at `row`, clears the rest of that row.
  void clearRow(int64_t row, int64_t last) const {
    double stray = std::exchange(e[row], 0);
    for (int64_t at = row + 1; at <= last; ++at) {
      const Rotation rotation = Rotation::onto(d[at], stray, d[at]);
      stray = 0;
      if (at < last) rotation.apply(e[at], stray);
      left.rotate(at, row, rotation);
    }
  }

  /// With a zero at the end of the diagonal, clears the rest of that column.
  void clearLastColumn(int64_t first, int64_t last) const {
    double stray = std::exchange(e[last - 1], 0);
    for (int64_t at = last - 1; at >= first; --at) {
      const Rotation rotation = Rotation::onto(d[at], stray, d[at]);
      stray = 0;
      if (at > first) rotation.apply(e[at - 1], stray);
      right.rotate(at, last, rotation);
    }
  }

  /// One QR step on Bᵀ B, which chases a bulge down the band.
  void chase(int64_t first, int64_t last) const {
    const double before = last - 1 > first ? e[last - 2] : 0;
    const double shift = wilkinsonShift(d[last - 1] * d[last - 1] + before * before, d[last - 1] * e[last - 1],
                                        d[last] * d[last] + e[last - 1] * e[last - 1]);
    double lead = d[first] * d[first] - shift, bulge = d[first] * e[first], length;
    for (int64_t at = first; at < last; ++at) {
      const Rotation ofColumns = Rotation::onto(lead, bulge, length);
      if (at > first) e[at - 1] = length;
      ofColumns.apply(d[at], e[at]);
      const double below = ofColumns.s * d[at + 1];
      d[at + 1] *= ofColumns.c;
      right.rotate(at, at + 1, ofColumns);

      const Rotation ofRows = Rotation::onto(d[at], below, d[at]);
      ofRows.apply(e[at], d[at + 1]);
      lead = e[at];
      if (at + 1 < last) {
        bulge = ofRows.s * e[at + 1];
        e[at + 1] *= ofRows.c;
      }
      left.rotate(at, at + 1, ofRows);
    }
  }

  void sweep(int64_t first, int64_t last) const {
    for (int64_t at = first; at <= last; ++at) {
      if (std::abs(d[at]) > Band::negligible) continue;
      d[at] = 0;
      return at == last ? clearLastColumn(first, last) : clearRow(at, last);
    }
    chase(first, last);
  }
};

/// A = shortVectorsᵀ · diag(values) · longVectors. Neither has rows if they are not wanted.
template <class T>
Outcome decompose(const Block<T>& a, T* values, const Block<T>& shortVectors, const Block<T>& longVectors) {
  const int64_t size = a.rows;
  const double scale = normalize(a);
  if (std::isnan(scale)) return notFinite;
  Band band(size);
  const Scratch<T> rowTaus(size), columnTaus(size);
  const ScratchBlock<T> columns(size, size);
  columns.fill(0);
  bidiagonalize<T>({a, rowTaus.data()}, {columns, columnTaus.data()}, band);

  RotatedBasis<T> left(shortVectors.rows), right(shortVectors.rows);
  const Bidiagonal<T> bidiagonal = {band.diagonal.data(), band.above.data(), left, right};
  const Outcome outcome = band.diagonalize<T>([&](int64_t first, int64_t last) { bidiagonal.sweep(first, last); });
  if (outcome != succeeded) return outcome;
  const Scratch<int64_t> order(size);
  band.sort(order.data(), [](double value) { return -std::abs(value); });
  for (int64_t at = 0; at < size; ++at) values[at] = T(std::abs(band.diagonal[order[at]]) * scale);
  if (shortVectors.rows == 0) return succeeded;

  fillIdentity(longVectors);
  for (int64_t at = 0; at < size; ++at) {
    left.readRow(longVectors[at], order[at], band.diagonal[order[at]] < 0 ? -1 : 1);
    right.readRow(shortVectors[at], order[at], 1);
  }
  reflectBack<T>(longVectors, {a, rowTaus.data()});
  reflectBack<T>(shortVectors.from(0, 1), {columns.part(0, 1, size - 1, size - 1), columnTaus.data()});
  return succeeded;
}

/// `matrices` is [batch, k, n] with k ≤ n, and is overwritten. There are k short vectors and k to n long ones, or none.
void svd(const Output& matrices, const Output& values, const Output& shortVectors, const Output& longVectors,
         const Output& info) {
  visitFloat(matrices.dtype, [&]<class T>() {
    const Batch<T> batch(matrices), shorts(shortVectors), longs(longVectors);
    const int64_t size = batch.rows;
    require(size <= batch.columns, "expected wide matrices");
    shortVectors.requireShape({batch.count, longs.rows == 0 ? 0 : size, size});
    longVectors.requireShape({batch.count, longs.rows == 0 ? 0 : larger(size, longs.rows), batch.columns});
    T* singularValues = values.dense<T>({batch.count, size});
    int32_t* outcomes = info.flat<int32_t>(batch.count);
    if (size == 0) longs.forEach([&](int64_t index) { fillIdentity(longs[index]); });
    batch.forEach([&](int64_t index) {
      outcomes[index] = decompose(batch[index], singularValues + index * size, shorts[index], longs[index]);
    });
  });
}

} // namespace

X_KERNELS(svd) { kernels.add<svd>("svd"); }

} // namespace x::X_ISA
