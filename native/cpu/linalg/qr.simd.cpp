// The QR factorization by Householder reflectors. It works on the transpose, where each column is contiguous.
#include "cpu/linalg/reflectors.h"

namespace x::X_ISA {
namespace {

/// Leaves a column of R in each row up to the diagonal, and a reflector's vector after it.
template <class T> void factor(const Block<T>& a, T* taus) {
  if (a.rows == 1 || a.columns == 1) {
    const T diagonal = makeReflector(a[0], a.columns, taus[0]);
    a[0][0] = diagonal;
    return;
  }
  const int64_t half = smaller(smaller(a.rows, a.columns) / 2, 96);
  const Block<T> first = a.part(0, 0, half, a.columns);
  factor(first, taus);
  reflect<T>(a.from(half, 0), {first, taus});
  factor(a.from(half, half), taus + half);
}

/// `columns` is Aᵀ, of shape [batch, n, m], and becomes Rᵀ. `basis`, of shape [batch, k, m], gets k columns of Q.
void qr(const Output& columns, const std::optional<Output>& basis) {
  visitFloat(columns.dtype, [&]<class T>() {
    const Batch<T> batch(columns), bases(basis.value_or(columns));
    const int64_t steps = smaller(batch.rows, batch.columns);
    require(bases.count == batch.count && bases.columns == batch.columns && bases.rows >= steps, "Q does not fit");
    if (basis && steps == 0) bases.forEach([&](int64_t index) { fillIdentity(bases[index]); });
    batch.forEach([&](int64_t index) {
      const Block<T> a = batch[index];
      const Scratch<T> taus(steps);
      factor(a, taus.data());
      if (basis) {
        fillIdentity(bases[index]);
        reflectBack<T>(bases[index], {a.part(0, 0, steps, a.columns), taus.data()}, true);
      }
      for (int64_t row = 0; row < steps; ++row) a.part(row, row + 1, 1, a.columns - row - 1).fill(0);
    });
  });
}

} // namespace

X_KERNELS(qr) { kernels.add<qr>("qr"); }

} // namespace x::X_ISA
