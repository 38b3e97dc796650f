// Sums of computed terms, by one thread or by those that share a line. Their order depends only on the sizes.
#pragma once

#include "kernels/reduction/lines.h"

namespace x::gpu {

/// Two sums that are taken in one pass.
template <class T> struct SumPair {
  T first, second;

  X_INLINE SumPair operator+(SumPair other) const { return {first + other.first, second + other.second}; }
};

/// The sum of `term(index)` from `begin` up to `end` in steps of `step`. Taking it in blocks keeps a long one accurate.
template <class Sum, class Term> __device__ Sum sumRange(int64_t begin, int64_t end, int64_t step, Term term) {
  Sum total = {};
  X_ROLLED while (begin < end) {
    Sum recent = {};
    X_ROLLED for (int count = 0; count < 64 && begin < end; ++count, begin += step) recent = recent + term(begin);
    total = total + recent;
  }
  return total;
}

/// The sum of `term(step)` over a line. Every thread of the line must call it, and gets the result.
template <class T, class Term> __device__ T sumSteps(const Line& line, Term term) {
  return line.reduce(sumRange<T>(line.first, line.length, line.threads, term), Plus());
}

/// Calls `body(step)` for this thread's share of a line.
template <class Body> __device__ void forSteps(const Line& line, Body body) {
  X_ROLLED for (int64_t step = line.first; step < line.length; step += line.threads) body(step);
}

} // namespace x::gpu
