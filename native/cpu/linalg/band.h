// What the symmetric eigenproblem and the singular value decomposition share. Each reflects its matrix down to two
// diagonals, and then rotates the second one away.
#pragma once

#include <algorithm>

#include "cpu/linalg/blocks.h"

namespace x::X_ISA {

/// What these kernels write to `info`.
enum Outcome : int32_t { succeeded, notFinite, notConverged };

/// Divides a matrix by a power of two, so that no square overflows or underflows. Returns that, or NaN if an element
/// is not finite.
template <class T> double normalize(const Block<T>& matrix) {
  const int64_t count = matrix.rows * matrix.columns;
  const T largest = largestMagnitude(matrix.data, count);
  if (!std::isfinite(largest)) return std::numeric_limits<double>::quiet_NaN();
  const T scale = largest == 0 ? 1 : std::ldexp(T(1), std::ilogb(largest));
  divide(matrix.data, scale, count);
  return scale;
}

/// The diagonal of a normalized matrix and the one above it, in double precision whatever the matrix had.
struct Band {
  /// Below the rounding of the matrix's largest element, which is at least 1.
  static constexpr double negligible = 0x1p-58;

  explicit Band(int64_t size) : size(size), diagonal(size), above(size) {}

  /// Calls `sweep(first, last)` on the last part that has no zero above its diagonal, until there is none.
  template <class T> Outcome diagonalize(const auto& sweep) {
    const auto isCoupled = [&](int64_t at) {
      const double beside = std::abs(diagonal[at]) + std::abs(diagonal[at + 1]);
      if (std::abs(above[at]) > beside * std::numeric_limits<T>::epsilon() / 4 + negligible) return true;
      above[at] = 0;
      return false;
    };
    int64_t sweepsLeft = 60 * size;
    for (int64_t last = size - 1; last > 0;) {
      int64_t first = last;
      while (first > 0 && isCoupled(first - 1)) --first;
      if (first == last) --last;
      else if (sweepsLeft-- == 0) return notConverged;
      else sweep(first, last);
    }
    return succeeded;
  }

  /// Fills `order` with the places of the diagonal, by ascending `key`.
  void sort(int64_t* order, const auto& key) const {
    for (int64_t at = 0; at < size; ++at) order[at] = at;
    std::sort(order, order + size, [&](int64_t a, int64_t b) {
      return key(diagonal[a]) < key(diagonal[b]) || (key(diagonal[a]) == key(diagonal[b]) && a < b);
    });
  }

  const int64_t size;
  const Scratch<double> diagonal, above;
};

/// The eigenvalue of [[a, b], [b, c]] that is nearer to c.
inline double wilkinsonShift(double a, double b, double c) {
  const double half = (a - c) / 2;
  return b == 0 ? c : c - b * b / (half + std::copysign(std::sqrt(half * half + b * b), half));
}

} // namespace x::X_ISA
