// Combines the rows of a dense matrix that a sparse pattern names.
#include "contracts/sparse/dense_product.h"
#include "contracts/sparse/pattern.h"
#include "cpu/sparse/strip.h"
#include "runtime/parallel.h"

namespace x::X_ISA {
namespace {

/// Terms are summed in blocks of this many, which keeps long rows accurate.
constexpr int64_t blockEntries = 256;

template <class T, int vectors>
X_INLINE void sumRow(T* output, const SparsePattern& pattern, EntryRange entries, const T* values, const T* dense,
                     int64_t width, Strip<T, vectors> strip) {
  // A narrow strip takes several entries at once, so that each addition need not wait for the one before.
  constexpr int ways = 4 / vectors;
  Vec<T> totals[vectors] = {};
  for (int64_t entry = entries.begin; entry < entries.end;) {
    Vec<T> sums[ways][vectors] = {};
    const auto add = [&](int way) __attribute__((always_inline)) {
      const T factor = values ? values[entry] : T(1), *row = dense + pattern.column(entry++) * width;
      X_UNROLL for (int vector = 0; vector < vectors; ++vector) sums[way][vector] += factor * strip.read(row, vector);
    };
    const int64_t end = smaller(entries.end, entry + blockEntries);
    while (entry + ways <= end) {
      X_UNROLL for (int way = 0; way < ways; ++way) add(way);
    }
    while (entry < end) add(0);
    X_UNROLL for (int at = 0; at < ways * vectors; ++at) totals[at % vectors] += sums[at / vectors][at % vectors];
  }
  X_UNROLL for (int vector = 0; vector < vectors; ++vector) strip.write(output, vector, totals[vector]);
}

struct Cpu {
  using Pattern = SparsePattern;

  template <class T>
  static void timesDense(T* result, const Pattern& pattern, const T* values, const T* dense, int64_t width) {
    parallelFor(pattern.rows, pattern.rowLength() * (4 + width / 4), [&](int64_t first, int64_t last) {
      forStrips<T, 4>(width, [&](auto strip) {
        const SparsePattern own = pattern;
        for (int64_t row = first; row < last; ++row) {
          sumRow(result + row * width, own, own.row(row), values, dense, width, strip);
        }
      });
    });
  }

  template <class T>
  static void sample(T* values, const Pattern& pattern, const T* left, const T* right, int64_t width) {
    parallelFor(pattern.rows, pattern.rowLength() * (8 + width / 4), [&](int64_t first, int64_t last) {
      for (int64_t row = first; row < last; ++row) {
        for (auto [entry, end] = pattern.row(row); entry < end; ++entry) {
          const T *a = left + row * width, *b = right + pattern.column(entry) * width;
          Vec<T> sum = {};
          forVectors<T>(width,
                        [&](int64_t at, auto count) { sum += loadFirst(a + at, count) * loadFirst(b + at, count); });
          values[entry] = sumLanes(sum);
        }
      }
    });
  }

  template <class T>
  static void largestRows(T* result, int32_t* allWinners, const Pattern& pattern, const T* dense, int64_t width) {
    parallelFor(pattern.rows, pattern.rowLength() * (4 + width / 2), [&, width](int64_t first, int64_t last) {
      for (int64_t row = first; row < last; ++row) {
        T* best = result + row * width;
        int32_t* winners = allWinners + row * width;
        const auto [begin, end] = pattern.row(row);
        for (int64_t at = 0; at < width; ++at) best[at] = 0, winners[at] = int32_t(pattern.columns);
        for (int64_t entry = begin; entry < end; ++entry) {
          const int32_t source = int32_t(pattern.column(entry));
          const T* candidates = dense + source * width;
          const bool isFirst = entry == begin;
          X_VECTORIZE for (int64_t at = 0; at < width; ++at) {
            const bool wins = isFirst | displaces(candidates[at], best[at]);
            best[at] = wins ? candidates[at] : best[at];
            winners[at] = wins ? source : winners[at];
          }
        }
      }
    });
  }
};

} // namespace

X_KERNELS(sparseDenseProduct) { addSparseRowKernels<Cpu>(kernels); }

} // namespace x::X_ISA
