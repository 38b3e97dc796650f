#include "cpu/attention/score_tile.h"

#include <array>

#include "cpu/elementwise/convert.h"
#include "runtime/scratch.h"

namespace x::X_ISA {
namespace {

/// A longer sum is taken in parts.
constexpr int64_t maxDepth = 256;

template <class T>
constexpr std::array<int64_t, maxDepth> rowOffsets = [] {
  std::array<int64_t, maxDepth> offsets = {};
  for (int64_t row = 0; row < maxDepth; ++row) offsets[row] = row * blockWidth<T>;
  return offsets;
}();

/// Changes each vector of a tile to `change(vector, key, firstLane)`.
template <class T> X_INLINE void updateTile(T* tile, int64_t keys, int64_t queries, auto change) {
  for (int64_t key = 0; key < keys; ++key) {
    T* const row = tile + key * blockWidth<T>;
    for (int64_t lane = 0; lane < queries; lane += lanes<T>) store(row + lane, change(load(row + lane), key, lane));
  }
}

template <class T> void addMask(T* tile, Matrix<T> mask, int64_t queries, int64_t keys) {
  if (mask.rowStride == 0) {
    return updateTile(tile, keys, queries,
                      [=](Vec<T> score, int64_t key, int64_t) { return score + mask.data[key * mask.columnStride]; });
  }
  const Scratch<T> terms(keys * blockWidth<T>);
  packBlock(terms.data(), mask.transposed(), keys, queries);
  updateTile(tile, keys, queries,
             [&](Vec<T> score, int64_t key, int64_t lane) { return score + load(&terms[key * blockWidth<T> + lane]); });
}

template <class T> void hideForbidden(T* tile, Matrix<Bool> mask, int64_t queries, int64_t keys) {
  const auto* const flags = reinterpret_cast<const uint8_t*>(mask.data);
  if (mask.rowStride == 0) {
    return updateTile(tile, keys, queries, [=](Vec<T> score, int64_t key, int64_t) {
      return flags[key * mask.columnStride] ? score : splat(hidden<T>);
    });
  }
  const Scratch<T> byQuery(queries * tileKeys), byKey(keys * blockWidth<T>);
  for (int64_t query = 0; query < queries; ++query) {
    const uint8_t* const from = flags + query * mask.rowStride;
    T* const to = &byQuery[query * tileKeys];
    if (mask.columnStride == 1) convertRun(to, dtypeOf<T>(), from, dtypeOf<uint8_t>(), keys);
    else
      for (int64_t key = 0; key < keys; ++key) to[key] = from[key * mask.columnStride];
  }
  packBlock<T>(byKey.data(), {byQuery.data(), 1, tileKeys}, keys, queries);
  updateTile(tile, keys, queries, [&](Vec<T> score, int64_t key, int64_t lane) {
    return load(&byKey[key * blockWidth<T> + lane]) == 0 ? splat(hidden<T>) : score;
  });
}

template <class T> void hideLaterKeys(T* tile, QueryBlock queries, KeyBlock keys) {
  const int64_t seenByAll = larger(0, queries.first + 1 - keys.first);
  if (seenByAll >= keys.count) return;
  const int64_t lead = keys.first + seenByAll - queries.first;
  updateTile(tile + seenByAll * blockWidth<T>, keys.count - seenByAll, queries.count,
             [=](Vec<T> score, int64_t key, int64_t lane) {
               return firstLanes<T>(lead + key - lane) ? splat(hidden<T>) : score;
             });
}

} // namespace

template <class T> void packBlock(T* block, Matrix<T> source, int64_t rows, int64_t columns, T factor) {
  if (columns % lanes<T> != 0)
    for (int64_t row = 0; row < rows; ++row)
      store(block + row * blockWidth<T> + columns / lanes<T> * lanes<T>, Vec<T>{});
  moveGrid({block, blockWidth<T>, 1}, {const_cast<T*>(source.data), source.rowStride, source.columnStride},
           dtypeOf<T>(), rows, columns);
  if (factor != 1) updateTile(block, rows, columns, [=](Vec<T> value, int64_t, int64_t) { return value * factor; });
}

template <class T> void multiplyBlock(const BlockProduct<T>& p) {
  const int64_t strips = ceilDiv(p.rows, tileRows), height = p.rows / strips, taller = p.rows % strips;
  for (int64_t k = 0; k < p.depth; k += maxDepth) {
    for (int64_t column = 0; column < p.columns; column += tileColumns<T>) {
      TileProduct<T> tile = {.depth = smaller(maxDepth, p.depth - k),
                             .a = p.a.from(0, k).data,
                             .aRowStride = p.a.rowStride,
                             .aDepthStride = p.a.columnStride,
                             .b = p.block + k * blockWidth<T> + column,
                             .bOffsets = tileColumns<T> == blockWidth<T> ? nullptr : rowOffsets<T>.data(),
                             .out = p.out + column,
                             .outStride = p.outStride,
                             .accumulate = p.accumulate || k > 0};
      for (int64_t strip = 0; strip < strips; ++strip) {
        const int64_t rows = height + (strip < taller);
        multiplyTile(tile, rows, smaller(tileColumns<T>, p.columns - column));
        tile.a += rows * p.a.rowStride;
        tile.out += rows * p.outStride;
      }
    }
  }
}

template <class T>
void scoreTile(T* tile, const Attention<T>& call, const T* packedQueries, QueryBlock queries, KeyBlock keys) {
  multiplyBlock<T>({.rows = keys.count,
                    .columns = roundUp(queries.count, lanes<T>),
                    .depth = call.features,
                    .a = call.key.at(queries.batch, call.groupOf(queries.head)).from(keys.first, 0),
                    .block = packedQueries,
                    .out = tile});
  const auto partOf = [&](const auto& mask) {
    return mask.at(queries.batch, queries.head).from(queries.first, keys.first);
  };
  if (call.added.data) addMask(tile, partOf(call.added), queries.count, keys.count);
  if (call.allowed.data) hideForbidden(tile, partOf(call.allowed), queries.count, keys.count);
  if (call.isCausal) hideLaterKeys(tile, queries, keys);
}

template <class T> void dropoutTile(T* tile, const Attention<T>& call, QueryBlock queries, KeyBlock keys) {
  constexpr int64_t perBlock = sizeof(RandomBlock) / sizeof(T);
  // A row of the tile can start anywhere in a random block.
  constexpr int64_t maxBlocks = roundUp(tileKeys / perBlock + 1, lanes<uint32_t>);
  const AttentionDropout<T> dropout = call.dropout;
  const Scratch<T> byQuery(queries.count * tileKeys);
  for (int64_t query = 0; query < queries.count; ++query) {
    const uint64_t row = (queries.batch * call.heads + queries.head) * call.queries + queries.first + query;
    const uint64_t start = row * call.keys + keys.first;
    uint32_t words[4 * maxBlocks];
    X_VECTORIZE for (int64_t block = 0; block < maxBlocks; ++block) {
      const RandomBlock drawn = philox(dropout.seed, dropout.draw, start / perBlock + block);
      X_UNROLL for (int word = 0; word < 4; ++word) words[4 * block + word] = drawn.words[word];
    }
    BitsOf<T> bits[tileKeys];
    std::memcpy(bits, words + start % perBlock * (4 / perBlock), sizeof bits);
    T* const factors = &byQuery[query * tileKeys];
    X_VECTORIZE for (int64_t key = 0; key < tileKeys; ++key) factors[key] = dropout.factor(bits[key]);
  }
  packBlock<T>(tile, {byQuery.data(), 1, tileKeys}, keys.count, queries.count);
}

#define X_INSTANTIATE(T)                                                            \
  template void packBlock(T*, Matrix<T>, int64_t, int64_t, T);                      \
  template void multiplyBlock(const BlockProduct<T>&);                              \
  template void scoreTile(T*, const Attention<T>&, const T*, QueryBlock, KeyBlock); \
  template void dropoutTile(T*, const Attention<T>&, QueryBlock, KeyBlock);
X_INSTANTIATE(float)
X_INSTANTIATE(double)

} // namespace x::X_ISA
