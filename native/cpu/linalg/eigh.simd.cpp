// The symmetric eigenproblem: a reduction to tridiagonal form, and then the implicitly shifted QR algorithm.
#include "cpu/linalg/band.h"
#include "cpu/linalg/deferred_matrix.h"
#include "cpu/linalg/reflectors.h"
#include "cpu/linalg/rotations.h"

namespace x::X_ISA {
namespace {

/// Leaves each reflector's vector in the row that it cleared.
template <class T> void tridiagonalize(const Block<T>& a, Band& band, T* taus) {
  const int64_t size = a.rows;
  DeferredMatrix<T> rest(a);
  const Scratch<T> scratch(size);
  T* const image = scratch.data();
  for (int64_t step = 0; step < size; ++step) {
    const int64_t next = step + 1, length = size - next;
    T* const vector = a[step];
    rest.readFirstRow(vector);
    band.diagonal[step] = vector[step];
    if (length == 0) break;
    band.above[step] = makeReflector(vector + next, length, taus[step]);
    rest.shrinkTo(next, next);
    // H A H = A − v wᵀ − w vᵀ, where w is τ A v less a multiple of v.
    rest.multiplyRight(image, vector, taus[step]);
    subtractScaled(image + next, vector + next, taus[step] / 2 * innerProduct(image + next, vector + next, length),
                   length);
    rest.subtract(vector, image);
    rest.subtract(image, vector);
  }
}

/// One QR step, which chases a bulge down the band.
template <class T> void sweep(const Band& band, RotatedBasis<T>& basis, int64_t first, int64_t last) {
  double *const d = band.diagonal.data(), *const e = band.above.data();
  double lead = d[first] - wilkinsonShift(d[last - 1], e[last - 1], d[last]), bulge = e[first], length;
  for (int64_t at = first; at < last; ++at) {
    const Rotation rotation = Rotation::onto(lead, bulge, length);
    const auto [c, s] = rotation;
    if (at > first) e[at - 1] = length;
    const double mixed = s * (d[at + 1] - d[at]) + 2 * c * e[at];
    d[at] += s * mixed;
    d[at + 1] -= s * mixed;
    lead = e[at] = c * mixed - e[at];
    if (at + 1 < last) {
      bulge = s * e[at + 1];
      e[at + 1] *= c;
    }
    basis.rotate(at, at + 1, rotation);
  }
}

/// `vectors` has no rows if they are not wanted.
template <class T> Outcome decompose(const Block<T>& a, T* values, const Block<T>& vectors) {
  const int64_t size = a.rows;
  for (int64_t row = 0; row < size; ++row)
    for (int64_t column = 0; column < row; ++column) a[column][row] = a[row][column];
  const double scale = normalize(a);
  if (std::isnan(scale)) return notFinite;
  Band band(size);
  const Scratch<T> taus(size);
  tridiagonalize(a, band, taus.data());

  RotatedBasis<T> basis(vectors.rows);
  const Outcome outcome = band.diagonalize<T>([&](int64_t first, int64_t last) { sweep(band, basis, first, last); });
  if (outcome != succeeded) return outcome;
  const Scratch<int64_t> order(size);
  band.sort(order.data(), [](double value) { return value; });
  for (int64_t at = 0; at < size; ++at) values[at] = T(band.diagonal[order[at]] * scale);
  for (int64_t at = 0; at < vectors.rows; ++at) basis.readRow(vectors[at], order[at], 1);
  if (vectors.rows > 0) reflectBack<T>(vectors.from(0, 1), {a.part(0, 1, size - 1, size - 1), taus.data()});
  return succeeded;
}

/// Reads the lower triangle of each matrix, and overwrites it all. The eigenvectors are the rows of `vectors`.
void eigh(const Output& matrices, const Output& values, const Output& vectors, const Output& info) {
  visitFloat(matrices.dtype, [&]<class T>() {
    const Batch<T> batch(matrices), bases(vectors);
    const int64_t size = batch.rows;
    matrices.requireShape({batch.count, size, size});
    vectors.requireShape({batch.count, bases.rows == 0 ? 0 : size, size});
    T* eigenvalues = values.dense<T>({batch.count, size});
    int32_t* outcomes = info.flat<int32_t>(batch.count);
    batch.forEach(
        [&](int64_t index) { outcomes[index] = decompose(batch[index], eigenvalues + index * size, bases[index]); });
  });
}

} // namespace

X_KERNELS(eigh) { kernels.add<eigh>("eigh"); }

} // namespace x::X_ISA
