// A group of reflectors is applied as I − Vᵀ T⁻¹ V, where the triangle T holds the inner products of their vectors.
#include "cpu/linalg/reflectors.h"

#include "cpu/linalg/triangular.h"

namespace x::X_ISA {
namespace {

constexpr int64_t groupSize = 48;
/// Up to this many rows or columns, forming a group costs more than it saves.
constexpr int64_t ungroupedSize = 16;

template <class T> void reflectOnce(const Block<T>& target, const T* vector, T tau) {
  if (tau == 0) return;
  for (int64_t row = 0; row < target.rows; ++row) {
    T* const values = target[row];
    const T share = tau * (values[0] + innerProduct(values + 1, vector + 1, target.columns - 1));
    values[0] -= share;
    subtractScaled(values + 1, vector + 1, share, target.columns - 1);
  }
}

/// Applies `count` reflectors from `first` on. `target` starts at the column `first`.
template <class T>
void reflectByGroup(const Block<T>& target, const Reflectors<T>& all, int64_t first, int64_t count, bool isBack) {
  const int64_t length = target.columns;
  const Block<T> stored = all.vectors.part(first, first, count, length);
  const T* taus = all.taus + first;
  if (smaller(target.rows, length) <= ungroupedSize) {
    for (int64_t step = 0; step < count; ++step) {
      const int64_t index = isBack ? count - 1 - step : step;
      reflectOnce(target.from(0, index), stored[index] + index, taus[index]);
    }
    return;
  }
  const ScratchBlock<T> vectors(count, length), products(count, count), shares(count, target.rows);
  copyScaled<T>(vectors, stored.matrix(), 1);
  for (int64_t index = 0; index < count; ++index) {
    vectors.part(index, 0, 1, index).fill(0);
    // A reflector with τ = 0 is the identity, as is one with a zero vector.
    vectors[index][index] = taus[index] == 0 ? 0 : 1;
  }
  multiplyInto<T>(products, vectors.matrix(), vectors.transposed(), length);
  for (int64_t index = 0; index < count; ++index) products[index][index] = taus[index] == 0 ? 1 : 1 / taus[index];
  multiplyInto<T>(shares, vectors.matrix(), target.transposed(), length);
  solveTriangle<T>({.matrix = products.matrix(), .isUpper = isBack, .isUnit = false}, shares);
  subtractProduct(target, shares.transposed(), vectors.matrix(), count);
}

} // namespace

template <class T> T makeReflector(T* values, int64_t length, T& tau) {
  const T head = values[0], largestOfTail = largestMagnitude(values + 1, length - 1);
  tau = 0;
  values[0] = 1;
  if (largestOfTail == 0) return head;
  // Scaled, so that no square overflows or underflows.
  const T scale = std::abs(head) > largestOfTail ? std::abs(head) : largestOfTail, scaledHead = head / scale;
  divide(values + 1, scale, length - 1);
  const T norm = std::sqrt(scaledHead * scaledHead + innerProduct(values + 1, values + 1, length - 1));
  const T image = -std::copysign(norm, head);
  tau = (image - scaledHead) / image;
  divide(values + 1, scaledHead - image, length - 1);
  return image * scale;
}

template <class T> void reflect(const Block<T>& target, const Reflectors<T>& reflectors) {
  const int64_t count = reflectors.vectors.rows;
  for (int64_t first = 0; first < count; first += groupSize)
    reflectByGroup(target.from(0, first), reflectors, first, smaller(groupSize, count - first), false);
}

template <class T> void reflectBack(const Block<T>& target, const Reflectors<T>& reflectors, bool isIdentity) {
  const int64_t count = reflectors.vectors.rows;
  for (int64_t first = roundUp(count, groupSize) - groupSize; first >= 0; first -= groupSize)
    reflectByGroup(target.from(isIdentity ? first : 0, first), reflectors, first, smaller(groupSize, count - first),
                   true);
}

template float makeReflector(float*, int64_t, float&);
template double makeReflector(double*, int64_t, double&);
template void reflect(const Block<float>&, const Reflectors<float>&);
template void reflect(const Block<double>&, const Reflectors<double>&);
template void reflectBack(const Block<float>&, const Reflectors<float>&, bool);
template void reflectBack(const Block<double>&, const Reflectors<double>&, bool);

} // namespace x::X_ISA
