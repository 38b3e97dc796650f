// Brings memory that is needed next into cache, a little at a time, while the processor is busy with arithmetic.
#pragma once

#include "cpu/vector.h"

namespace x::X_ISA {

/// The addresses of some cache lines.
struct Lines {
  const char* const* next = nullptr;
  const char* const* end = nullptr;

  bool isEmpty() const { return next == end; }
  X_INLINE void fetchOne() { __builtin_prefetch(*next++, 0, 2); }
  X_INLINE void fetchAll() {
    while (!isEmpty()) fetchOne();
  }
};

/// Ranges of memory, evenly spaced. The sizes are in bytes.
struct Walk {
  const char* row = nullptr;
  int64_t rows = 0, rowBytes = 0, rowStride = 0;
  int64_t done = 0;

  template <class T> static Walk over(const T* first, int64_t rows, int64_t length, int64_t stride) {
    constexpr int64_t size = sizeof(T);
    return {reinterpret_cast<const char*>(first), length > 0 ? rows : 0, length * size, stride * size};
  }

  int64_t lines() const { return rows * ceilDiv(rowBytes, 64); }

  /// Lists the next lines, up to `end`, and returns where it stopped.
  X_INLINE const char** list(const char** next, const char** end) {
    while (next != end && rows > 0) {
      const int64_t count = smaller(end - next, (rowBytes - done + 63) >> 6);
      const char* const start = row + done;
      for (int64_t line = 0; line < count; ++line) next[line] = start + 64 * line;
      next += count;
      if ((done += 64 * count) >= rowBytes) done = 0, row += rowStride, --rows;
    }
    return next;
  }
};

/// Takes up to three walks, one after the other. A default one lists nothing.
class Lookahead {
public:
  /// Spreads the walks over this many calls of `step`. A long burst would stall, so the end may be left out.
  Lookahead(int64_t steps, Walk first, Walk second = {}, Walk third = {})
      : walks{first, second, third},
        linesPerStep(smaller(ceilDiv(first.lines() + second.lines() + third.lines(), steps), maxLines)) {}

  /// The lines to fetch during this step. They last until the next.
  X_INLINE Lines step() {
    const char** next = lines;
    for (Walk& walk : walks) next = walk.list(next, lines + linesPerStep);
    return {lines, next};
  }

private:
  static constexpr int64_t maxLines = 128;

  Walk walks[3];
  const int64_t linesPerStep;
  const char* lines[maxLines];
};

} // namespace x::X_ISA
