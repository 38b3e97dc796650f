// Compresses (row, column) pairs into sorted rows without repeats.
#pragma once

#include "contracts/contract.h"

namespace x {

/// The device checks the rows.
struct Coalescence {
  int64_t count, rowCount;
  const int32_t *rows, *columns;
  /// `slots` gets the entry that each pair became.
  int32_t *offsets, *indices, *slots;
};

/// Returns how many entries the rows have.
template <int64_t (*coalesce)(Coalescence)>
int64_t sparseCoalesce(const Output& offsets, const Output& indices, const Output& slots, const View& rows,
                       const View& columns) {
  const int64_t count = rows.numel();
  return coalesce({count, offsets.numel() - 1, rows.dense<int32_t>(), columns.flat<int32_t>(count),
                   offsets.dense<int32_t>(), indices.flat<int32_t>(count), slots.flat<int32_t>(count)});
}

} // namespace x
