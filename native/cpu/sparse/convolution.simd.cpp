// Convolution over a kernel map. A tile of output rows sorts its pairs by tap, so that each tap is a small matrix
// product whose rows are read and written where they lie: nothing is gathered or scattered through a buffer.
#include "contracts/sparse/convolution.h"
#include "contracts/sparse/pattern.h"
#include "cpu/sparse/strip.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace x::X_ISA {
namespace {

constexpr int widestStrip = vectorRegisters / 8;
/// How many pairs ahead an input row is fetched. Neighbors in space may lie anywhere in memory.
constexpr int64_t lookahead = 24;

/// Fetches the start of a row, after which the processor follows by itself.
template <class T> X_INLINE void prefetchRow(const T* row, int64_t length) {
  constexpr int64_t line = 64 / sizeof(T);
  for (int64_t at = 0; at < smaller(length, 4 * line); at += line) __builtin_prefetch(row + at);
}

struct Pair {
  int32_t input, output;
};

/// The pairs of some output rows, by tap. `lookahead` harmless ones follow the last.
class TilePairs {
public:
  TilePairs(const SparsePattern& map, const int32_t* taps, int64_t tapCount, int64_t first, int64_t last)
      : entries(map.span(first, last)), starts(tapCount + 1), pairs(entries.end - entries.begin + lookahead) {
    for (int64_t spare = 0; spare < lookahead; ++spare) pairs[entries.end - entries.begin + spare] = {};
    const CountingSort sort(starts.data(), tapCount, entries.end - entries.begin);
    for (int64_t entry = entries.begin; entry < entries.end; ++entry) sort.count(taps[entry]);
    sort.start();
    for (int64_t row = first; row < last; ++row) {
      for (auto [entry, end] = map.row(row); entry < end; ++entry) {
        pairs[sort.place(taps[entry])] = {int32_t(map.column(entry)), int32_t(row)};
      }
    }
  }

  const Pair* of(int64_t tap) const { return pairs.data() + starts[tap]; }
  int64_t count(int64_t tap) const { return starts[tap + 1] - starts[tap]; }

private:
  const EntryRange entries;
  const Scratch<int32_t> starts;
  const Scratch<Pair> pairs;
};

/// One tap of the convolution: each pair's output row gains its input row times the tap's weights.
template <class T> struct TapProduct {
  const Pair* pairs;
  const T *input, *weight;
  T* output;
  int64_t depth, width;

  X_INLINE const T* leftRow(int64_t row) const {
    prefetchRow(input + pairs[row + lookahead].input * depth, depth);
    return input + pairs[row].input * depth;
  }
  X_INLINE int64_t leftOffset(int64_t step) const { return step; }
  X_INLINE const T* rightRow(int64_t step) const { return weight + step * width; }
  X_INLINE T* targetRow(int64_t row) const { return output + pairs[row].output * width; }
};

/// One tap of the weight's gradient: the sum over the pairs of the input row's outer product with the gradient's.
template <class T> struct TapGradient {
  const Pair* pairs;
  const T *input, *grad;
  T* output;
  int64_t depth, channels, width;

  X_INLINE const T* leftRow(int64_t row) const { return input + row; }
  X_INLINE int64_t leftOffset(int64_t step) const { return pairs[step].input * channels; }
  X_INLINE const T* rightRow(int64_t step) const { return grad + pairs[step].output * width; }
  X_INLINE T* targetRow(int64_t row) const { return output + row * width; }
};

/// Adds one strip of a product to its target rows from `first` up to `last`, `height` at a time and then fewer.
template <int height, class Product, class T, int vectors>
void addRows(const Product product, const Strip<T, vectors> strip, int64_t first, int64_t last) {
  for (; first + height <= last; first += height) {
    Vec<T> sums[height][vectors] = {};
    const T* left[height];
    X_UNROLL for (int row = 0; row < height; ++row) left[row] = product.leftRow(first + row);
    for (int64_t step = 0; step < product.depth; ++step) {
      Vec<T> right[vectors];
      X_UNROLL for (int at = 0; at < vectors; ++at) right[at] = strip.read(product.rightRow(step), at);
      X_UNROLL for (int row = 0; row < height; ++row) {
        const T factor = left[row][product.leftOffset(step)];
        X_UNROLL for (int at = 0; at < vectors; ++at) sums[row][at] += factor * right[at];
      }
    }
    X_UNROLL for (int row = 0; row < height; ++row) {
      T* target = product.targetRow(first + row);
      X_UNROLL for (int at = 0; at < vectors; ++at) strip.write(target, at, strip.read(target, at) + sums[row][at]);
    }
  }
  if constexpr (height > 1) addRows<height / 2>(product, strip, first, last);
}

template <class T, template <class> class Product> void addProduct(const Product<T>& product, int64_t rows) {
  if (rows == 0 || product.depth == 0) return;
  forStrips<T, widestStrip>(product.width, [&]<int vectors>(Strip<T, vectors> strip) {
    addRows<vectors == widestStrip ? 6 : 8>(product, strip, 0, rows);
  });
}

/// As many rows as keep a tile's outputs in the second level of cache beside its inputs and the weights.
int64_t tileRows(int64_t width) { return larger(64, smaller(512, 16384 / larger(1, width))); }

struct Cpu {
  using Pattern = SparsePattern;

  template <class T>
  static void forward(T* output, const MappedSites<Pattern, T>& sites, const T* weight, const T* bias) {
    const Pattern& map = sites.map;
    const int32_t* taps = sites.taps;
    const T* input = sites.input;
    const int64_t tapCount = sites.tapCount, channels = sites.channels, width = sites.width;
    const int64_t rows = tileRows(width);
    parallelTasks(ceilDiv(map.rows, rows), [&](int64_t tile) {
      const int64_t first = tile * rows, last = smaller(map.rows, first + rows);
      const TilePairs pairs(map, taps, tapCount, first, last);
      for (T* row = output + first * width; row < output + last * width; row += width) {
        forVectors<T>(width, [&](int64_t at, auto count) {
          storeFirst(row + at, bias ? loadFirst(bias + at, count) : Vec<T>{}, count);
        });
      }
      for (int64_t tap = 0; tap < tapCount; ++tap) {
        addProduct(TapProduct<T>{pairs.of(tap), input, weight + tap * channels * width, output, channels, width},
                   pairs.count(tap));
      }
    });
  }

  template <class T> static void weightGradient(T* output, const MappedSites<Pattern, T>& sites, const T* grad) {
    const Pattern& map = sites.map;
    const int32_t* taps = sites.taps;
    const T* input = sites.input;
    const int64_t tapCount = sites.tapCount, channels = sites.channels, width = sites.width;
    const int64_t size = tapCount * channels * width, rows = tileRows(width), tiles = ceilDiv(map.rows, rows);
    // Each run of tiles sums into a copy of the weights. Large weights get fewer copies, and are shared out by tap.
    constexpr int64_t tasks = 16, mostElements = 1 << 20;
    const int64_t affordable = larger(1, smaller(tasks, mostElements / larger(1, size)));
    const int64_t runs = larger(1, smaller(affordable, tiles)), tapSets = smaller(tapCount, tasks / affordable);
    const Scratch<T> copies(runs * size, 0);
    parallelTasks(runs * tapSets, [&](int64_t task) {
      const int64_t run = task / tapSets;
      for (int64_t tile = run * tiles / runs; tile < (run + 1) * tiles / runs; ++tile) {
        const TilePairs pairs(map, taps, tapCount, tile * rows, smaller(map.rows, (tile + 1) * rows));
        for (int64_t tap = task % tapSets; tap < tapCount; tap += tapSets) {
          for (int64_t at = 0; at < pairs.count(tap); ++at)
            prefetchRow(input + pairs.of(tap)[at].input * channels, channels);
          T* sums = copies.data() + run * size + tap * channels * width;
          addProduct(TapGradient<T>{pairs.of(tap), input, grad, sums, pairs.count(tap), channels, width}, channels);
        }
      }
    });
    parallelFor(size, runs, [&](int64_t first, int64_t last) {
      forVectors<T>(last - first, [&](int64_t at, auto count) {
        Vec<T> sum = {};
        for (int64_t run = 0; run < runs; ++run) sum += loadFirst(copies.data() + run * size + first + at, count);
        storeFirst(output + first + at, sum, count);
      });
    });
  }
};

} // namespace

X_KERNELS(sparseConvolution) {
  kernels.add<sparseConvolution<Cpu>>("sparseConvolution");
  kernels.add<sparseConvolutionWeightGradient<Cpu>>("sparseConvolutionWeightGradient");
}

} // namespace x::X_ISA
