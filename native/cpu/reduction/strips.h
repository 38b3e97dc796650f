// Walks the middle of an [outer, length, inner] array in order, with the threads sharing its lines.
#pragma once

#include <functional>

#include "runtime/parallel.h"

namespace x {

/// Neighbouring lines, which are walked together so that memory is read in order.
struct Strip {
  static constexpr int64_t maxWidth = 256;
  /// The offsets of its first element, and of its first result when the line is reduced.
  int64_t start, resultStart;
  int64_t length, stride, width;
};

/// Calls `body` for strips that cover a contiguous array.
inline void forStrips(const View& array, const std::function<void(Strip)>& body) {
  require(array.ndim == 3, "expected [outer, length, inner]");
  if (array.numel() == 0) return;
  const int64_t length = array.size(1), inner = array.size(2), strips = ceilDiv(inner, Strip::maxWidth);
  parallelFor(array.size(0) * strips, 4 * length * smaller(inner, Strip::maxWidth), [&](int64_t begin, int64_t end) {
    for (int64_t task = begin; task < end; ++task) {
      const int64_t slab = task / strips, column = task % strips * Strip::maxWidth;
      body({slab * length * inner + column, slab * inner + column, length, inner,
            smaller(Strip::maxWidth, inner - column)});
    }
  });
}

} // namespace x
