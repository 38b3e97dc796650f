// Attention with a running softmax (Milakov and Gimelshein, 2018): a block of queries meets one tile of keys at a time,
// and what it has gathered is scaled down whenever a larger score turns up.
#include "cpu/attention/few_queries.h"
#include "cpu/attention/score_tile.h"
#include "cpu/elementwise/convert.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace x::X_ISA {
namespace {

/// Attends from one block of queries after another.
template <class T> class Attender {
public:
  explicit Attender(const Attention<T>& call)
      : call(call),
        packedQueries(call.features * width),
        gathered(call.valueFeatures * width),
        tile(tileKeys * width),
        factors(call.dropout.isActive() ? tileKeys * width : 0) {}

  /// `out` and `statistics` are those of the block's head.
  void attend(T* out, T* statistics, QueryBlock queries) {
    const Matrix<T> values = call.value.at(queries.batch, call.groupOf(queries.head));
    const Matrix<T> rows = call.query.at(queries.batch, queries.head).from(queries.first, 0);
    packBlock(packedQueries.data(), rows.transposed(), call.features, queries.count, call.scale);
    for (int64_t lane = 0; lane < width; ++lane) largest[lane] = hidden<T>, total[lane] = 0;

    forKeyBlocks(call.keysSeenBy(queries.first + queries.count), [&](KeyBlock keys) {
      scoreTile(tile.data(), call, packedQueries.data(), queries, keys);
      if (call.dropout.isActive()) dropoutTile(factors.data(), call, queries, keys);
      for (int64_t lane = 0; lane < queries.count; lane += lanes<T>) weigh(lane, keys);
      multiplyBlock<T>({.rows = call.valueFeatures,
                        .columns = roundUp(queries.count, lanes<T>),
                        .depth = keys.count,
                        .a = values.from(keys.first, 0).transposed(),
                        .block = tile.data(),
                        .out = gathered.data(),
                        .accumulate = keys.first > 0});
    });

    forVectors<T>(queries.count, [&](int64_t lane, auto count) {
      const Vec<T> sum = load(total + lane), factor = sum == 0 ? Vec<T>{} : 1 / sum;
      scaleColumn(&gathered[lane], call.valueFeatures, factor);
      storeFirst(statistics + queries.first + lane, shiftFor<T>(load(largest + lane)), count);
      storeFirst(statistics + call.queries + queries.first + lane, factor, count);
    });
    moveGrid({out + queries.first * call.valueFeatures, call.valueFeatures, 1}, {gathered.data(), 1, width},
             dtypeOf<T>(), queries.count, call.valueFeatures);
  }

private:
  static constexpr int64_t width = blockWidth<T>;

  static void scaleColumn(T* column, int64_t rows, Vec<T> factor) {
    for (int64_t row = 0; row < rows; ++row) store(column + row * width, load(column + row * width) * factor);
  }

  /// Turns the scores of one vector of queries into weights that are not yet divided by their total.
  void weigh(int64_t lane, KeyBlock keys) {
    T* const column = &tile[lane];
    const int64_t end = keys.count * width;
    const Vec<T> before = load(largest + lane);
    Vec<T> peak = before;
    for (int64_t at = 0; at < end; at += width) {
      const Vec<T> score = load(column + at);
      peak = score > peak ? score : peak;
    }
    const Vec<T> shift = shiftFor<T>(peak), decay = expOfNegative<T>(before - shift);
    Vec<T> sum = {};
    for (int64_t at = 0; at < end; at += width) {
      const Vec<T> weight = expOfNegative<T>(load(column + at) - shift);
      store(column + at, weight);
      sum += weight;
    }
    if (call.dropout.isActive())
      for (int64_t at = 0; at < end; at += width) store(column + at, load(column + at) * load(&factors[lane + at]));
    store(largest + lane, peak);
    store(total + lane, load(total + lane) * decay + sum);
    if (keys.first > 0) scaleColumn(&gathered[lane], call.valueFeatures, decay);
  }

  const Attention<T>& call;
  /// Both are transposed.
  const Scratch<T> packedQueries, gathered;
  const Scratch<T> tile, factors;
  T largest[width], total[width];
};

struct Cpu {
  template <class T> static void forward(T* out, T* statistics, const Attention<T>& call) {
    if (hasFewQueries(call)) return attendFromFew(out, statistics, call);
    const int64_t blocks = ceilDiv(call.queries, blockWidth<T>);
    const int64_t work = smaller(call.keys, taskWork) * (call.features + call.valueFeatures);
    parallelFor(call.batches * call.heads * blocks, work, [&](int64_t begin, int64_t end) {
      Attender<T> attender(call);
      for (int64_t task = begin; task < end; ++task) {
        // The last queries see the most keys, so they go first.
        const int64_t head = task / blocks, first = (blocks - 1 - task % blocks) * blockWidth<T>;
        attender.attend(out + head * call.queries * call.valueFeatures, statistics + head * 2 * call.queries,
                        {.batch = head / call.heads,
                         .head = head % call.heads,
                         .first = first,
                         .count = smaller(blockWidth<T>, call.queries - first)});
      }
    });
  }
};

} // namespace

X_KERNELS(attention) { kernels.add<attention<Cpu>>("attention"); }

} // namespace x::X_ISA
