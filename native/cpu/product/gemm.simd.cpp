// Each task packs a block of `b` that stays in its second-level cache, and runs strips of `a` along it. Tasks share
// nothing, and `a` is read where it lies unless it is transposed.
#include "cpu/product/gemm.h"

#include "cpu/elementwise/convert.h"
#include "cpu/product/gemm_panels.h"
#include "cpu/product/gemm_transposed.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace x::X_ISA {
namespace {

/// The multiply-adds that pay for a task.
constexpr int64_t taskProducts = 8 * taskWork;
/// Up to this many rows, `b` is used too little to be worth transposing.
constexpr int64_t thinRows = 2 * dotRows;
/// Up to this many, it is not worth packing either.
constexpr int64_t streamedRows = 3;

struct Range {
  int64_t begin, end;
  int64_t size() const { return end - begin; }
};

/// The `index`-th of `parts` nearly equal parts of `size`, cut at multiples of `unit`.
Range partOf(int64_t size, int64_t unit, int64_t parts, int64_t index) {
  const int64_t units = ceilDiv(size, unit);
  return {partStart(units, parts, index) * unit, smaller(size, partStart(units, parts, index + 1) * unit)};
}

template <class T> void multiplyBlock(const Product<T>& p, Range rows, Range columns, int64_t depthStep) {
  const Scratch<T> panels(depthStep * roundUp(columns.size(), tileColumns<T>));
  for (int64_t k = 0; k < larger(p.depth, 1); k += depthStep) {
    const int64_t depth = smaller(depthStep, p.depth - k);
    const bool isLast = k + depth == p.depth;
    packPanels(panels.data(), p.b.from(k, columns.begin), depth, columns.size());
    const Product<T> block = {.rows = rows.size(),
                              .columns = columns.size(),
                              .depth = depth,
                              .a = p.a.from(rows.begin, k),
                              .b = {},
                              .out = p.out + rows.begin * p.outStride + columns.begin,
                              .outStride = p.outStride,
                              .accumulate = k > 0 || p.accumulate,
                              .rowBias = isLast && p.rowBias ? p.rowBias + rows.begin : nullptr,
                              .columnBias = isLast && p.columnBias ? p.columnBias + columns.begin : nullptr,
                              .relu = isLast && p.relu};
    multiplyPanels(block, panels.data(), depth * tileColumns<T>);
  }
}

template <class T> void multiplyPacked(const Product<T>& p) {
  constexpr int64_t width = tileColumns<T>;
  // A thin product streams `b` a few rows at a time.
  const int64_t deepest = p.rows <= thinRows && p.b.columnStride == 1 ? 32 : maxDepth<T>;
  const int64_t depth = larger(p.depth, 1);
  const int64_t depthStep = smaller(depth, roundUp(ceilDiv(depth, ceilDiv(depth, deepest)), 16));
  const int64_t panels = ceilDiv(p.columns, width), strips = ceilDiv(p.rows, tileRows);
  const int64_t panelsInCache = larger(1, packedBytes / (depthStep * width * int64_t(sizeof(T))));

  // The cut leaves each sum's order alone, so it may follow the thread count.
  const int64_t threads = availableThreads();
  const double products = double(larger(p.rows, 16)) * double(p.columns) * double(depth);
  const int64_t wanted =
      threads == 1 ? 1 : int64_t(products / taskProducts < 4.0 * threads ? products / taskProducts : 4.0 * threads);
  int64_t across = ceilDiv(panels, smaller(panelsInCache, 4096 / int64_t(sizeof(T)) / width)), down = 1;
  while (across * down < wanted && (across < panels || down < strips)) {
    // Each cut between rows packs `b` once more, so it is made only in tall blocks or for idle threads.
    const int64_t height = p.rows / down;
    if (across < panels && (height < 2 * p.columns / across || down == strips)) ++across;
    else if (height >= 96 || across * down < threads) ++down;
    else if (across < panels) ++across;
    else break;
  }
  if (across * down > threads && across * down % threads != 0 && across < panels) ++across;
  parallelTasks(across * down, [&](int64_t task) {
    multiplyBlock(p, partOf(p.rows, tileRows, down, task / across), partOf(p.columns, width, across, task % across),
                  depthStep);
  });
}

/// Adds the biases to part of a row of sums, and applies ReLU.
template <class T> void finishRow(const Product<T>& p, int64_t row, Range columns) {
  if (!p.rowBias && !p.columnBias && !p.relu) return;
  T* const out = p.out + row * p.outStride + columns.begin;
  forVectors<T>(columns.size(), [&](int64_t at, auto count) {
    Vec<T> value = loadFirst(out + at, count) + (p.rowBias ? p.rowBias[row] : 0);
    if (p.columnBias) value += loadFirst(p.columnBias + columns.begin + at, count);
    storeFirst(out + at, p.relu ? (value < 0 ? Vec<T>{} : value) : value, count);
  });
}

/// For few rows or columns, when both operands are contiguous along the sum. Nothing is packed.
template <class T> void multiplyByDots(const Product<T>& p) {
  constexpr int64_t depthStep = 4096;
  const int64_t down = ceilDiv(p.rows, dotRows), across = ceilDiv(p.columns, dotColumns);
  int64_t offsets[dotColumns];
  for (int column = 0; column < dotColumns; ++column) offsets[column] = column * p.b.columnStride;
  parallelFor(down * across, p.depth * dotColumns / 2, [&](int64_t begin, int64_t end) {
    for (int64_t task = begin; task < end; ++task) {
      // The longer operand is read once.
      const int64_t row = (down < across ? task % down : task / across) * dotRows;
      const int64_t column = (down < across ? task / down : task % across) * dotColumns;
      const int64_t rows = smaller(dotRows, p.rows - row), columns = smaller(dotColumns, p.columns - column);
      T* out = p.out + row * p.outStride + column;
      for (int64_t k = 0; k < p.depth; k += depthStep) {
        dotTile<T>({smaller(depthStep, p.depth - k), p.a.from(row, k).data, p.a.rowStride, p.b.from(k, column).data,
                    offsets, out, p.outStride, k > 0 || p.accumulate},
                   rows, columns);
      }
      for (int64_t line = row; line < row + rows; ++line) finishRow(p, line, {column, column + columns});
    }
  });
}

/// Adds `count` rows of `b` from `k` on, each times its element of `a`, to part of a row of the result.
template <int count, class T> X_INLINE void addRows(const Product<T>& p, int64_t row, int64_t k, Range columns) {
  T* const out = p.out + row * p.outStride + columns.begin;
  const T* const b = p.b.from(k, columns.begin).data;
  const int64_t stride = p.b.rowStride;
  Vec<T> factors[count];
  X_UNROLL for (int term = 0; term < count; ++term) factors[term] = splat(*p.a.from(row, k + term).data);
  forVectors<T>(columns.size(), [&](int64_t at, auto used) {
    Vec<T> sum = {};
    X_UNROLL for (int term = 0; term < count; ++term) sum += factors[term] * loadFirst(b + term * stride + at, used);
    storeFirst(out + at, loadFirst(out + at, used) + sum, used);
  });
}

/// For very few rows, when those of `b` are contiguous. Nothing is packed.
template <class T> void multiplyByRows(const Product<T>& p) {
  constexpr int together = 8;
  constexpr int64_t line = 64 / sizeof(T);
  // Long ranges, which the processor fetches ahead. The cut leaves each sum's order alone.
  const int64_t lines = ceilDiv(p.columns, line), shares = smaller(availableThreads(), p.columns * p.depth / taskWork);
  const int64_t tasks = smaller(lines, larger(ceilDiv(lines, 256), shares));
  parallelTasks(tasks, [&](int64_t task) {
    const Range columns = partOf(p.columns, line, tasks, task);
    for (int64_t row = 0; row < p.rows && !p.accumulate; ++row)
      std::memset(p.out + row * p.outStride + columns.begin, 0, columns.size() * sizeof(T));
    int64_t k = 0;
    for (; k + together <= p.depth; k += together)
      for (int64_t row = 0; row < p.rows; ++row) addRows<together>(p, row, k, columns);
    for (; k < p.depth; ++k)
      for (int64_t row = 0; row < p.rows; ++row) addRows<1>(p, row, k, columns);
    for (int64_t row = 0; row < p.rows; ++row) finishRow(p, row, columns);
  });
}

void multiplyIntegers(const Product<int64_t>& p) {
  parallelFor(p.rows, p.columns * p.depth, [&](int64_t begin, int64_t end) {
    for (int64_t row = begin; row < end; ++row) {
      for (int64_t column = 0; column < p.columns; ++column) {
        int64_t sum = p.columnBias ? p.columnBias[column] : 0;
        for (int64_t k = 0; k < p.depth; ++k) sum += *p.a.from(row, k).data * *p.b.from(k, column).data;
        p.out[row * p.outStride + column] = p.relu ? larger(sum, 0) : sum;
      }
    }
  });
}

struct Cpu {
  template <class T> static void multiplyBatches(T* out, const GemmOperands<T>& call) {
    const BatchDims& dims = call.batchDims;
    const Product<T> first = {.rows = call.rows,
                              .columns = call.columns,
                              .depth = call.depth,
                              .a = call.a,
                              .b = call.b,
                              .out = out,
                              .outStride = call.columns,
                              .columnBias = call.bias,
                              .relu = call.relu};
    forProducts(call.batches, call.rows, call.columns, call.depth, [&](int64_t begin, int64_t end) {
      for (int64_t matrix = begin; matrix < end; ++matrix) {
        Product<T> product = first;
        product.out += matrix * call.rows * call.columns;
        int64_t rest = matrix;
        for (int dim = dims.count - 1; dim >= 0; rest /= dims.shape[dim--]) {
          product.a.data += rest % dims.shape[dim] * dims.aStrides[dim];
          product.b.data += rest % dims.shape[dim] * dims.bStrides[dim];
        }
        if constexpr (std::is_integral_v<T>) multiplyIntegers(product);
        else multiply(product);
      }
    });
  }
};

} // namespace

template <class T> void multiply(const Product<T>& p) {
  if (p.rows == 0 || p.columns == 0) return;
  const bool isThin = p.rows <= thinRows || p.columns <= dotColumns;
  if (isThin && p.a.columnStride == 1 && p.b.rowStride == 1 && p.depth >= 2 * lanes<T>) return multiplyByDots(p);
  if (p.columns == 1 && p.rows > 1 && p.a.rowStride == 1 && p.outStride == 1) {
    // One column would leave all lanes but one idle; as one row it fills them.
    return multiplyByRows<T>({1, p.rows, p.depth, p.b.transposed(), p.a.transposed(), p.out, p.rows, p.accumulate,
                              p.columnBias, p.rowBias, p.relu});
  }
  if (p.rows <= streamedRows && p.b.columnStride == 1) return multiplyByRows(p);
  if (suitsTransposed(p)) return multiplyTransposed(p);
  multiplyPacked(p);
}

template void multiply(const Product<float>&);
template void multiply(const Product<double>&);

X_KERNELS(gemm) { kernels.add<gemm<Cpu>>("gemm"); }

} // namespace x::X_ISA
