// Winograd's F(m, 3) along one axis: m + 2 inputs go to as many points, whose products give m outputs. `packing.ts`
// in @x/core transforms the weights for the same points.
#pragma once

#include "cpu/vector.h"

namespace x::X_ISA {

template <int outputs> struct WinogradAxis;

/// At 0, 1, -1 and infinity.
template <> struct WinogradAxis<2> {
  using V = Vec<float>;

  X_INLINE static void toPoints(const V (&d)[4], V (&points)[4]) {
    points[0] = d[2] - d[0];
    points[1] = d[2] + d[1];
    points[2] = d[2] - d[1];
    points[3] = d[3] - d[1];
  }

  X_INLINE static void fromPoints(const V (&m)[4], V (&y)[2]) {
    y[0] = m[0] + m[1] + m[2];
    y[1] = m[1] - m[2] + m[3];
  }
};

/// At 0, ±√½, ±√2 and infinity. These keep the coefficients near 1, and so lose fewer digits than ±1 and ±2.
template <> struct WinogradAxis<4> {
  using V = Vec<float>;
  static constexpr float small = 0.70710678118654752f, large = 1.41421356237309505f;

  X_INLINE static void toPoints(const V (&d)[6], V (&points)[6]) {
    const V evenSmall = d[4] - 2.0f * d[2], oddSmall = d[3] - 2.0f * d[1];
    const V evenLarge = d[4] - 0.5f * d[2], oddLarge = d[3] - 0.5f * d[1];
    points[0] = d[0] - 2.5f * d[2] + d[4];
    points[1] = evenSmall + small * oddSmall;
    points[2] = evenSmall - small * oddSmall;
    points[3] = evenLarge + large * oddLarge;
    points[4] = evenLarge - large * oddLarge;
    points[5] = d[1] - 2.5f * d[3] + d[5];
  }

  X_INLINE static void fromPoints(const V (&m)[6], V (&y)[4]) {
    const V evenSmall = m[1] + m[2], oddSmall = m[1] - m[2], evenLarge = m[3] + m[4], oddLarge = m[3] - m[4];
    y[0] = m[0] + evenSmall + evenLarge;
    y[1] = small * oddSmall + large * oddLarge;
    y[2] = 0.5f * evenSmall + 2.0f * evenLarge;
    y[3] = 0.5f * small * oddSmall + 2.0f * large * oddLarge + m[5];
  }
};

} // namespace x::X_ISA
