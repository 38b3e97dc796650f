// The gradient of attention. A block of queries goes over its keys twice: first for the weights and their gradients,
// which it keeps, and then for the gradients of the scores, which need a sum over all of those.
#include "cpu/attention/score_tile.h"
#include "cpu/elementwise/convert.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace x::X_ISA {
namespace {

/// Up to `blockWidth` rows of a matrix, as blocks side by side.
template <class T> class PackedRows {
public:
  explicit PackedRows(int64_t columns) : columns(columns), blocks(roundUp(columns, width) * width) {}

  void pack(Matrix<T> source, int64_t count) {
    rows = count;
    for (int64_t column = 0; column < columns; column += width)
      packBlock(&blocks[column * width], source.from(0, column), rows, smaller(width, columns - column));
  }

  /// Adds tile · rows to the rows of `out` that belong to the tile's keys.
  void addProduct(T* out, const T* tile, KeyBlock keys) const {
    for (int64_t column = 0; column < columns; column += width) {
      multiplyBlock<T>({.rows = keys.count,
                        .columns = smaller(width, columns - column),
                        .depth = rows,
                        .a = {tile, width, 1},
                        .block = &blocks[column * width],
                        .out = out + keys.first * columns + column,
                        .outStride = columns,
                        .accumulate = true});
    }
  }

private:
  static constexpr int64_t width = blockWidth<T>;
  const int64_t columns;
  int64_t rows = 0;
  const Scratch<T> blocks;
};

/// Differentiates one block of queries after another.
template <class T> class Differentiator {
public:
  Differentiator(const Attention<T>& call, const Heads<T>& gradient, const T* statistics)
      : call(call),
        gradient(gradient),
        statistics(statistics),
        packedQueries(call.features * width),
        packedGradient(call.valueFeatures * width),
        ofQueries(call.features * width),
        weights(call.keysSeenBy(call.queries) * width),
        ofWeights(call.keysSeenBy(call.queries) * width),
        dropped(call.dropout.isActive() ? tileKeys * width : 0),
        queryRows(call.features),
        gradientRows(call.valueFeatures) {}

  /// Writes the block's rows of `out.query`, and adds to `out.key` and `out.value`. Each is the matrix of one head.
  void differentiate(const AttentionGradients<T>& out, QueryBlock queries) {
    const Matrix<T> rows = call.query.at(queries.batch, queries.head).from(queries.first, 0);
    const Matrix<T> incoming = gradient.at(queries.batch, queries.head).from(queries.first, 0);
    packBlock(packedQueries.data(), rows.transposed(), call.features, queries.count, call.scale);
    packBlock(packedGradient.data(), incoming.transposed(), call.valueFeatures, queries.count);
    queryRows.pack(rows, queries.count);
    gradientRows.pack(incoming, queries.count);
    for (T& mean : means) mean = 0;

    const int64_t seen = call.keysSeenBy(queries.first + queries.count);
    forKeyBlocks(seen, [&](KeyBlock keys) { throughValues(out.value, queries, keys); });
    forKeyBlocks(seen, [&](KeyBlock keys) { throughScores(out.key, queries, keys); });
    moveGrid({out.query + queries.first * call.features, call.features, 1}, {ofQueries.data(), 1, width}, dtypeOf<T>(),
             queries.count, call.features);
  }

private:
  static constexpr int64_t width = blockWidth<T>;

  void throughValues(T* ofValue, QueryBlock queries, KeyBlock keys) {
    T *const tile = &weights[keys.first * width], *const ofTile = &ofWeights[keys.first * width];
    T* const factors = call.dropout.isActive() ? dropped.data() : nullptr;
    scoreTile(tile, call, packedQueries.data(), queries, keys);
    multiplyBlock<T>({.rows = keys.count,
                      .columns = roundUp(queries.count, lanes<T>),
                      .depth = call.valueFeatures,
                      .a = call.value.at(queries.batch, call.groupOf(queries.head)).from(keys.first, 0),
                      .block = packedGradient.data(),
                      .out = ofTile});
    if (factors) dropoutTile(factors, call, queries, keys);

    const T* const shifts = statistics + (queries.batch * call.heads + queries.head) * 2 * call.queries + queries.first;
    forVectors<T>(queries.count, [&](int64_t lane, auto count) {
      const Vec<T> shift = loadFirst(shifts + lane, count), factor = loadFirst(shifts + call.queries + lane, count);
      Vec<T> sum = {};
      for (int64_t at = lane; at < keys.count * width; at += width) {
        const Vec<T> weight = expOfNegative<T>(load(tile + at) - shift) * factor;
        store(tile + at, weight);
        if (factors) {
          store(ofTile + at, load(ofTile + at) * load(factors + at));
          store(factors + at, weight * load(factors + at));
        }
        sum += weight * load(ofTile + at);
      }
      store(means + lane, load(means + lane) + sum);
    });
    gradientRows.addProduct(ofValue, factors ? factors : tile, keys);
  }

  void throughScores(T* ofKey, QueryBlock queries, KeyBlock keys) {
    const T* const tile = &weights[keys.first * width];
    T* const ofTile = &ofWeights[keys.first * width];
    const T scale = call.scale;
    for (int64_t row = 0; row < keys.count * width; row += width) {
      for (int64_t lane = 0; lane < queries.count; lane += lanes<T>)
        store(ofTile + row + lane, load(tile + row + lane) * (load(ofTile + row + lane) - load(means + lane)) * scale);
    }
    multiplyBlock<T>({.rows = call.features,
                      .columns = roundUp(queries.count, lanes<T>),
                      .depth = keys.count,
                      .a = call.key.at(queries.batch, call.groupOf(queries.head)).from(keys.first, 0).transposed(),
                      .block = ofTile,
                      .out = ofQueries.data(),
                      .accumulate = keys.first > 0});
    queryRows.addProduct(ofKey, ofTile, keys);
  }

  const Attention<T>& call;
  const Heads<T>& gradient;
  const T* const statistics;
  /// These three are transposed.
  const Scratch<T> packedQueries, packedGradient, ofQueries;
  const Scratch<T> weights, ofWeights, dropped;
  PackedRows<T> queryRows, gradientRows;
  /// For each query, the weighted mean of the gradients of its weights.
  T means[width];
};

/// With fewer heads of keys than this, several tasks share the queries of each.
constexpr int64_t wantedTasks = 8;

/// Adds the `parts` arrays of `count` elements in `partials` to `out`, in order.
template <class T> void addPartials(T* out, const T* partials, int64_t parts, int64_t count) {
  if (parts == 0) return;
  parallelFor(count, parts, [=](int64_t begin, int64_t end) {
    for (int64_t part = 0; part < parts; ++part)
      X_VECTORIZE for (int64_t at = begin; at < end; ++at) out[at] += partials[part * count + at];
  });
}

struct Cpu {
  template <class T>
  static void backward(const AttentionGradients<T>& out, const Heads<T>& gradient, const T* statistics,
                       const Attention<T>& call) {
    const int64_t groups = call.batches * call.groups, sharers = call.heads / call.groups;
    const int64_t blocks = ceilDiv(call.queries, blockWidth<T>);
    // Each part has sums of its own. Their number follows from the sizes alone, so the result ignores the thread count.
    const int64_t parts = larger(1, smaller(ceilDiv(wantedTasks, groups), sharers * blocks / 2));
    const int64_t keySize = call.keys * call.features, valueSize = call.keys * call.valueFeatures;
    const Scratch<T> keyPartials((parts - 1) * groups * keySize), valuePartials((parts - 1) * groups * valueSize);

    const int64_t work = smaller(keySize + valueSize, taskWork) * smaller(sharers * blocks, taskWork);
    parallelFor(groups * parts, work, [&](int64_t begin, int64_t end) {
      Differentiator<T> differentiator(call, gradient, statistics);
      for (int64_t task = begin; task < end; ++task) {
        const int64_t part = task / groups, group = task % groups;
        T* const ofKey = part == 0 ? out.key + group * keySize : &keyPartials[(task - groups) * keySize];
        T* const ofValue = part == 0 ? out.value + group * valueSize : &valuePartials[(task - groups) * valueSize];
        std::memset(ofKey, 0, keySize * sizeof(T));
        std::memset(ofValue, 0, valueSize * sizeof(T));
        for (int64_t index = part; index < sharers * blocks; index += parts) {
          const int64_t head = group * sharers + index / blocks, first = index % blocks * blockWidth<T>;
          differentiator.differentiate({out.query + head * call.queries * call.features, ofKey, ofValue},
                                       {.batch = head / call.heads,
                                        .head = head % call.heads,
                                        .first = first,
                                        .count = smaller(blockWidth<T>, call.queries - first)});
        }
      }
    });
    addPartials(out.key, keyPartials.data(), parts - 1, groups * keySize);
    addPartials(out.value, valuePartials.data(), parts - 1, groups * valueSize);
  }
};

} // namespace

X_KERNELS(attention_gradient) { kernels.add<attentionGradient<Cpu>>("attentionGradient"); }

} // namespace x::X_ISA
