// Attention from a few queries, as when text is generated with a cache. They would leave most lanes of a tile idle, so
// here the keys lie along the lanes, and each query has its whole row of scores.
#pragma once

#include "cpu/attention/score_tile.h"

namespace x::X_ISA {

template <class T> bool hasFewQueries(const Attention<T>& call) {
  return call.queries <= lanes<T> / 2 && !call.dropout.isActive();
}

/// Fills `out` and `statistics` as the contract says.
template <class T> void attendFromFew(T* out, T* statistics, const Attention<T>& call);

} // namespace x::X_ISA
