// The product of a few rows and a large transposed matrix, as in a dense layer on a batch.
#pragma once

#include "cpu/product/gemm.h"

namespace x::X_ISA {

/// Whether transposing `a` and the result costs well under what transposing `b` would.
template <class T> bool suitsTransposed(const Product<T>& p) {
  return p.b.rowStride == 1 && p.b.columnStride != 1 && !p.accumulate && p.rows <= 2 * tileColumns<T> &&
         p.depth >= 128 && p.columns >= 384 && 4 * p.rows * (p.depth + p.columns) <= p.depth * p.columns;
}

/// Computes bᵀ · aᵀ and transposes the result, so that `b` is read once, where it lies.
template <class T> void multiplyTransposed(const Product<T>& product);

} // namespace x::X_ISA
