// The transforms of Winograd's F(4×4, 3×3) (Lavin and Gray, 2016), on whole vectors. A tile of 4×4 outputs is
// Aᵀ[(G w Gᵀ) ⊙ (Bᵀ x B)]A: 36 multiplications in place of 144.
#pragma once

#include "cpu/vector.h"

namespace x::X_ISA::winograd {

using V = Vec<float>;

/// The sides of a tile of outputs and of the patch of inputs that it reads, and the terms of a transformed patch.
inline constexpr int tileSide = 4, patchSide = 6, termCount = patchSide * patchSide;
inline constexpr int tapCount = 9;

/// The polynomials are evaluated at 0, ±p, ±q and infinity. These points round less than the usual ±1 and ±2.
inline constexpr float p = 0.625f, q = 1.5f, pp = p * p, qq = q * q;
/// The denominators of Lagrange's polynomials at those points, inverted.
inline constexpr float at0 = 1 / (pp * qq), atP = 1 / (2 * pp * (pp - qq)), atQ = 1 / (2 * qq * (qq - pp));

/// Bᵀ.
X_INLINE void inputsToTerms(V (&t)[6], const V (&x)[6]) {
  const V evenP = x[4] - qq * x[2], oddP = x[3] - qq * x[1];
  const V evenQ = x[4] - pp * x[2], oddQ = x[3] - pp * x[1];
  t[0] = x[4] - (pp + qq) * x[2] + pp * qq * x[0];
  t[1] = evenP + p * oddP;
  t[2] = evenP - p * oddP;
  t[3] = evenQ + q * oddQ;
  t[4] = evenQ - q * oddQ;
  t[5] = x[5] - (pp + qq) * x[3] + pp * qq * x[1];
}

/// G.
X_INLINE void tapsToTerms(V (&t)[6], const V (&w)[3]) {
  const V evenP = atP * (w[0] + pp * w[2]), evenQ = atQ * (w[0] + qq * w[2]);
  t[0] = at0 * w[0];
  t[1] = evenP + atP * p * w[1];
  t[2] = evenP - atP * p * w[1];
  t[3] = evenQ + atQ * q * w[1];
  t[4] = evenQ - atQ * q * w[1];
  t[5] = w[2];
}

/// Gᵀ.
X_INLINE void termsToTaps(V (&w)[3], const V (&t)[6]) {
  const V sumP = t[1] + t[2], sumQ = t[3] + t[4];
  w[0] = at0 * t[0] + atP * sumP + atQ * sumQ;
  w[1] = atP * p * (t[1] - t[2]) + atQ * q * (t[3] - t[4]);
  w[2] = t[5] + atP * pp * sumP + atQ * qq * sumQ;
}

/// Aᵀ.
X_INLINE void termsToOutputs(V (&y)[4], const V (&t)[6]) {
  const V sumP = t[1] + t[2], differenceP = t[1] - t[2];
  const V sumQ = t[3] + t[4], differenceQ = t[3] - t[4];
  y[0] = t[0] + sumP + sumQ;
  y[1] = p * differenceP + q * differenceQ;
  y[2] = pp * sumP + qq * sumQ;
  y[3] = t[5] + p * pp * differenceP + q * qq * differenceQ;
}

/// A.
X_INLINE void outputsToTerms(V (&t)[6], const V (&y)[4]) {
  const V evenP = y[0] + pp * y[2], oddP = y[1] + pp * y[3];
  const V evenQ = y[0] + qq * y[2], oddQ = y[1] + qq * y[3];
  t[0] = y[0];
  t[1] = evenP + p * oddP;
  t[2] = evenP - p * oddP;
  t[3] = evenQ + q * oddQ;
  t[4] = evenQ - q * oddQ;
  t[5] = y[3];
}

/// Applies `line` down the columns and then along the rows of the square that `read(row, column)` gives. It calls
/// `write(row, column, value)` in row-major order.
template <int from, int to, void line(V (&)[to], const V (&)[from])>
X_INLINE void transformSquare(auto read, auto write) {
  V half[to][from];
  X_UNROLL for (int column = 0; column < from; ++column) {
    V values[from], results[to];
    X_UNROLL for (int row = 0; row < from; ++row) values[row] = read(row, column);
    line(results, values);
    X_UNROLL for (int row = 0; row < to; ++row) half[row][column] = results[row];
  }
  X_UNROLL for (int row = 0; row < to; ++row) {
    V results[to];
    line(results, half[row]);
    X_UNROLL for (int column = 0; column < to; ++column) write(row, column, results[column]);
  }
}

} // namespace x::X_ISA::winograd
