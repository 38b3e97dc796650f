// Kernels that combine the rows of a dense matrix that a sparse pattern names. `Device::Pattern` checks the pattern.
#pragma once

#include "contracts/contract.h"

namespace x {

/// The matrix with `values` at a pattern, or ones without them, times `dense`.
template <class Device>
void sparseTimesDense(const Output& output, const View& offsets, const View& indices, const std::optional<View>& values,
                      const View& dense) {
  const typename Device::Pattern pattern(offsets, indices, dense.size(0));
  const int64_t width = dense.size(1);
  visitFloat(output.dtype, [&]<class T>() {
    Device::timesDense(output.dense<T>({pattern.rows, width}), pattern, optionalVector<T>(values, pattern.entries),
                       dense.dense<T>({pattern.columns, width}), width);
  });
}

/// left · rightᵀ at the entries of a pattern.
template <class Device>
void sampledProduct(const Output& output, const View& offsets, const View& indices, const View& left,
                    const View& right) {
  const typename Device::Pattern pattern(offsets, indices, right.size(0));
  const int64_t width = right.size(1);
  visitFloat(output.dtype, [&]<class T>() {
    Device::sample(output.flat<T>(pattern.entries), pattern, left.dense<T>({pattern.rows, width}),
                   right.dense<T>({pattern.columns, width}), width);
  });
}

/// Whether `later` takes the place of `best`: it is larger, or the first NaN.
template <class T> X_INLINE bool displaces(T later, T best) { return !(later <= best) & (best == best); }

/// In each column, the first largest of the rows that a pattern names, or the first NaN, and which row that was.
/// Where it names none, the result is 0 and the winner is the row after the last.
template <class Device>
void sparseMax(const Output& output, const Output& winners, const View& offsets, const View& indices,
               const View& dense) {
  const typename Device::Pattern pattern(offsets, indices, dense.size(0));
  const int64_t width = dense.size(1), rows = pattern.rows;
  visitFloat(output.dtype, [&]<class T>() {
    Device::largestRows(output.dense<T>({rows, width}), winners.dense<int32_t>({rows, width}), pattern,
                        dense.dense<T>({pattern.columns, width}), width);
  });
}

template <class Device> void addSparseRowKernels(Registry& kernels) {
  kernels.add<sparseTimesDense<Device>>("sparseTimesDense");
  kernels.add<sampledProduct<Device>>("sampledProduct");
  kernels.add<sparseMax<Device>>("sparseMax");
}

} // namespace x
