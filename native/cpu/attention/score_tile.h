// The scores of a block of queries against a block of keys. A tile has a row for each key, with the queries along the
// lanes. The softmax then needs no sum across lanes, and the keys and values are read where they lie.
#pragma once

#include "contracts/attention/attention.h"
#include "cpu/product/register_tile.h"

namespace x::X_ISA {

/// The queries of a tile, and the stride of every block below.
template <class T> inline constexpr int64_t blockWidth = 256 / sizeof(T);
/// The keys of a tile, which then takes 24 kB.
inline constexpr int64_t tileKeys = 96;

/// Up to `blockWidth` queries of one head.
struct QueryBlock {
  int64_t batch, head, first, count;
};

/// Up to `tileKeys` keys.
struct KeyBlock {
  int64_t first, count;
};

/// Calls `body(KeyBlock)` for nearly equal blocks of the first `keys`.
void forKeyBlocks(int64_t keys, const auto& body) {
  const int64_t step = roundUp(ceilDiv(keys, ceilDiv(keys, tileKeys)), tileRows);
  for (int64_t first = 0; first < keys; first += step) body(KeyBlock{first, smaller(step, keys - first)});
}

/// Copies `rows` × `columns` of `source`, times `factor`, to a block. Zeros fill the last vector of each row.
template <class T> void packBlock(T* block, Matrix<T> source, int64_t rows, int64_t columns, T factor = 1);

/// out[rows × columns] = a[rows × depth] · block[depth × columns], with at most `blockWidth` columns.
template <class T> struct BlockProduct {
  int64_t rows, columns, depth;
  Matrix<T> a;
  const T* block;
  T* out;
  int64_t outStride = blockWidth<T>;
  bool accumulate = false;
};

template <class T> void multiplyBlock(const BlockProduct<T>& product);

/// Fills a tile with masked scores. `packedQueries` is the transposed block of the queries, times the scale.
template <class T>
void scoreTile(T* tile, const Attention<T>& call, const T* packedQueries, QueryBlock queries, KeyBlock keys);

/// Fills a tile with what dropout multiplies each weight by.
template <class T> void dropoutTile(T* tile, const Attention<T>& call, QueryBlock queries, KeyBlock keys);

/// The score of a key that a query must not see.
template <class T> inline constexpr T hidden = -std::numeric_limits<T>::infinity();

/// What to subtract from scores whose largest is `peak`. A query that sees no key must not subtract infinity from
/// itself.
template <class T> X_INLINE Vec<T> shiftFor(Vec<T> peak) { return peak == hidden<T> ? Vec<T>{} : peak; }

/// e^x for an x that is at most about 0. It gives 0 well before the subnormal numbers, which would slow the products.
template <class T> X_INLINE Vec<T> expOfNegative(Vec<T> x) {
  if constexpr (std::is_same_v<T, double>) return math::exp(x);
  else {
    math::detail::Bits<Vec<T>> exponent;
    const Vec<T> fraction = math::detail::splitExp(x, exponent);
    const Vec<T> power = math::detail::powerOfTwo<Vec<T>>(exponent);
    return x < -80.0f ? Vec<T>{} : fraction * power + power;
  }
}

} // namespace x::X_ISA
