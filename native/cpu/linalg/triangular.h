#pragma once

#include "cpu/linalg/blocks.h"

namespace x::X_ISA {

/// One triangle of a square matrix. The other is never read, nor is the diagonal of a unit triangle.
template <class T> struct Triangle {
  Matrix<T> matrix;
  bool isUpper, isUnit;
};

/// Replaces `b` by the x with triangle · x = b.
template <class T> void solveTriangle(const Triangle<T>& triangle, const Block<T>& b);

} // namespace x::X_ISA
