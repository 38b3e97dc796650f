// Average pooling over 2×2 squares that do not overlap. It is the commonest pooling, and too cheap to be worth staging.
#pragma once

#include "cpu/convolution/window_plan.h"
#include "cpu/vector.h"
#include "runtime/parallel.h"

namespace x::X_ISA {

inline bool suitsAverage2x2(const Window& window) {
  bool is = window.rank == 2;
  for (int dim = 0; dim < 2 && is; ++dim) {
    is = window.taps[dim] == 2 && window.stride[dim] == 2 && window.padding[dim] == 0 && window.dilation[dim] == 1 &&
         window.output[dim] == window.input[dim] / 2;
  }
  return is;
}

/// Calls `body(inputOffset, outputOffset, count)` for each `count` outputs whose upper inputs fit one vector.
template <class T, class Body> void forSquares(const Window& window, int64_t planes, Body body) {
  const int64_t rows = window.output[0], columns = window.output[1], width = window.input[1], size = window.inputPlane;
  parallelFor(planes, size, [=](int64_t begin, int64_t end) {
    for (int64_t plane = begin; plane < end; ++plane)
      for (int64_t row = 0; row < rows; ++row)
        for (int64_t column = 0; column < columns; column += lanes<T> / 2)
          body(plane * size + 2 * (row * width + column), (plane * rows + row) * columns + column,
               smaller(lanes<T> / 2, columns - column));
  });
}

template <class T> void averageSquares(const Window& window, int64_t planes, T* output, const T* input) {
  forSquares<T>(window, planes, [=, width = window.input[1]](int64_t from, int64_t to, int64_t count) {
    const Vec<T> sums = loadFirst(input + from, 2 * count) + loadFirst(input + from + width, 2 * count);
    storeFirst(output + to, (shuffle<alternateLane<0>>(sums, sums) + shuffle<alternateLane<1>>(sums, sums)) * T(0.25),
               count);
  });
}

template <class T> void spreadOverSquares(const Window& window, int64_t planes, T* result, const T* gradient) {
  // An odd last row or column is in no square.
  if (window.inputPlane != 4 * window.outputPlane) std::memset(result, 0, planes * window.inputPlane * sizeof(T));
  forSquares<T>(window, planes, [=, width = window.input[1]](int64_t to, int64_t from, int64_t count) {
    const Vec<T> shares = loadFirst(gradient + from, count) * T(0.25),
                 doubled = shuffle<zippedLane<lanes<T>, 0>>(shares, shares);
    storeFirst(result + to, doubled, 2 * count);
    storeFirst(result + to + width, doubled, 2 * count);
  });
}

} // namespace x::X_ISA
