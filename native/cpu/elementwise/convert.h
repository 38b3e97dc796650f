// Moves and converts elements of any dtype, so that other kernels need loops only for the types they compute in.
#pragma once

#include "cpu/vector.h"

namespace x::X_ISA {

/// Converts `count` adjacent elements.
void convertRun(void* target, DType to, const void* source, DType from, int64_t count);

/// Rows of elements in memory. The strides are in elements.
struct Grid {
  void* data;
  int64_t rowStride, columnStride;
};

/// Copies `rows` × `columns` elements. The source may repeat (stride 0) or be transposed.
void moveGrid(const Grid& target, const Grid& source, DType dtype, int64_t rows, int64_t columns);

} // namespace x::X_ISA
