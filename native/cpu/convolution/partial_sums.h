// A weight's gradient is a sum over the batch, which the threads share in parts.
#pragma once

#include "cpu/vector.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace x::X_ISA {

/// One array for each part of a sum, of which the first is the result. Their number follows from the sizes alone.
template <class T> class PartialSums {
public:
  /// The sum has `terms` terms of `size` elements, and gains nothing from more than `wanted` parts.
  PartialSums(T* result, int64_t size, int64_t terms, int64_t wanted)
      : parts(powerOfTwoUpTo(smaller(smaller(terms, wanted), maxElements / size))),
        result(result),
        size(size),
        terms(terms),
        others((parts - 1) * size) {}

  T* of(int64_t part) const { return part == 0 ? result : &others[(part - 1) * size]; }
  int64_t firstTerm(int64_t part) const { return terms * part / parts; }

  /// Adds the other parts to the result.
  void addUp() const {
    parallelFor(parts > 1 ? size : 0, parts - 1, [&](int64_t begin, int64_t end) {
      for (int64_t part = 1; part < parts; ++part) {
        const T* const own = of(part);
        X_VECTORIZE for (int64_t at = begin; at < end; ++at) result[at] += own[at];
      }
    });
  }

  const int64_t parts;

private:
  static constexpr int64_t maxElements = 1 << 19;

  /// Such a number divides evenly among the usual numbers of threads.
  static int64_t powerOfTwoUpTo(int64_t limit) { return limit < 2 ? 1 : 2 * powerOfTwoUpTo(limit / 2); }

  T* const result;
  const int64_t size, terms;
  const Scratch<T> others;
};

} // namespace x::X_ISA
