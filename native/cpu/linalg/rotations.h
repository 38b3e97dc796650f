// Plane rotations, and the orthogonal matrix that they add up to.
#pragma once

#include "cpu/linalg/blocks.h"

namespace x::X_ISA {

/// Turns (x, y) into (c x + s y, c y − s x).
struct Rotation {
  double c, s;

  /// The rotation that turns (x, y) into (length, 0). The squares must not overflow.
  static Rotation onto(double x, double y, double& length) {
    const double square = x * x + y * y;
    length = square > 0x1p-900 ? std::sqrt(square) : std::hypot(x, y);
    return length == 0 ? Rotation{1, 0} : Rotation{x / length, y / length};
  }

  void apply(double& x, double& y) const {
    const double first = c * x + s * y;
    y = c * y - s * x;
    x = first;
  }
};

/// Starts as the identity, and has pairs of its rows rotated. Rotations are queued, and many are then run over one
/// strip of columns at a time, which stays in the cache. With a size of 0 it ignores them.
template <class T> class RotatedBasis {
public:
  explicit RotatedBasis(int64_t size)
      : size(size),
        capacity(32 * size),
        strips(ceilDiv(size, stripWidth)),
        elements(strips * size * stripWidth, 0),
        queue(capacity) {
    for (int64_t row = 0; row < size; ++row) stripRow(row / stripWidth, row)[row % stripWidth] = 1;
  }

  void rotate(int64_t first, int64_t second, Rotation rotation) {
    if (size == 0) return;
    queue[queued++] = {int32_t(first), int32_t(second), T(rotation.c), T(rotation.s)};
    if (queued == capacity) runQueue();
  }

  /// Writes a row, times `factor`.
  void readRow(T* out, int64_t row, T factor) {
    if (queued > 0) runQueue();
    for (int64_t strip = 0; strip < strips; ++strip)
      copyScaled(out + strip * stripWidth, stripRow(strip, row), factor,
                 smaller(stripWidth, size - strip * stripWidth));
  }

private:
  static constexpr int stripVectors = 4;
  static constexpr int64_t stripWidth = stripVectors * lanes<T>;

  struct Queued {
    int32_t first, second;
    T c, s;
  };

  T* stripRow(int64_t strip, int64_t row) const { return elements.data() + (strip * size + row) * stripWidth; }

  /// The second row of one rotation is mostly the first of the next, so it stays in registers.
  void rotateStrip(int64_t strip) const {
    T* const rows = stripRow(strip, 0);
    for (const Queued *step = queue.data(), *end = step + queued; step != end;) {
      int64_t heldRow = step->first;
      Vec<T> held[stripVectors];
      X_UNROLL for (int at = 0; at < stripVectors; ++at) held[at] = load(rows + heldRow * stripWidth + at * lanes<T>);
      for (; step != end && step->first == heldRow; ++step) {
        const Queued rotation = *step;
        X_UNROLL for (int at = 0; at < stripVectors; ++at) {
          const Vec<T> other = inRegister(load(rows + rotation.second * stripWidth + at * lanes<T>));
          store(rows + heldRow * stripWidth + at * lanes<T>, rotation.c * held[at] + rotation.s * other);
          held[at] = rotation.c * other - rotation.s * held[at];
        }
        heldRow = rotation.second;
      }
      X_UNROLL for (int at = 0; at < stripVectors; ++at) store(rows + heldRow * stripWidth + at * lanes<T>, held[at]);
    }
  }

  void runQueue() {
    parallelFor(strips, 16 * queued, [&](int64_t begin, int64_t end) {
      for (int64_t strip = begin; strip < end; ++strip) rotateStrip(strip);
    });
    queued = 0;
  }

  const int64_t size, capacity, strips;
  const Scratch<T> elements;
  const Scratch<Queued> queue;
  int64_t queued = 0;
};

} // namespace x::X_ISA
