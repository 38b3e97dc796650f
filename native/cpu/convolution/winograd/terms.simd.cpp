// These products can be as shallow as 16, so they have a register tile without an epilogue, and one call runs them all.
#include "cpu/convolution/winograd/terms.h"

namespace x::X_ISA::winograd {
namespace {

/// A narrow tile is taller, to have enough independent sums for the latency of a multiply-add.
constexpr int tallest(int vectors) { return 2 * vectors <= tileVectors ? 8 : tileRows; }

/// `count` strips of `rows` rows of one term, from the row `first`. Moves `ahead` through the memory that it fetches.
template <int rows, int vectors>
void multiplyStrips(const TermProduct& product, int term, int64_t first, int64_t count, const float*& ahead) {
  const int64_t rowStride = product.transposesA ? 1 : product.a.rowStride;
  const int64_t depthStride = product.transposesA ? product.a.rowStride : 1;
  const int64_t bStride = product.b.rowStride, outStride = product.out.rowStride;
  const float* strip = product.a.data + term * product.a.termStride + first * rowStride;
  const float* const panel = product.b.data + term * product.b.termStride;
  const float* const panelEnd = panel + product.depth * bStride;
  float* out = product.out.data + term * product.out.termStride + first * outStride;
  const bool accumulate = product.accumulate;
  const float* next = ahead;
  for (; count > 0; --count, strip += rows * rowStride, out += rows * outStride) {
    V sums[rows][vectors] = {};
    const float *a = strip, *b = panel;
    do {
      V right[vectors];
      X_UNROLL for (int vector = 0; vector < vectors; ++vector) right[vector] = load(b + vector * lanes<float>);
      if constexpr (vectors == tileVectors) __builtin_prefetch(next += lanes<float>, 0, 2);
      X_UNROLL for (int row = 0; row < rows; ++row) {
        const V left = splat(a[row * rowStride]);
        X_UNROLL for (int vector = 0; vector < vectors; ++vector) sums[row][vector] += left * right[vector];
      }
      a += depthStride;
    } while ((b += bStride) != panelEnd);
    X_UNROLL for (int row = 0; row < rows; ++row) X_UNROLL for (int vector = 0; vector < vectors; ++vector) {
      float* const target = out + row * outStride + vector * lanes<float>;
      store(target, accumulate ? sums[row][vector] + load(target) : sums[row][vector]);
    }
  }
  ahead = next;
}

template <int vectors, int... index>
void multiplyPanel(const TermProduct& product, std::integer_sequence<int, index...>) {
  static constexpr decltype(&multiplyStrips<1, 1>) byHeight[] = {multiplyStrips<index + 1, vectors>...};
  const int64_t strips = ceilDiv(product.rows, tallest(vectors));
  const int64_t height = product.rows / strips, taller = product.rows % strips;
  for (int term = 0; term < termCount; ++term) {
    const float* ahead = product.b.data + (term + 1) * product.b.termStride;
    if (taller > 0) byHeight[height](product, term, 0, taller, ahead);
    byHeight[height - 1](product, term, taller * (height + 1), strips - taller, ahead);
  }
}

template <int vectors> void multiplyUpTo(const TermProduct& product) {
  if constexpr (vectors > 1)
    if (product.columns <= (vectors - 1) * lanes<float>) return multiplyUpTo<vectors - 1>(product);
  multiplyPanel<vectors>(product, std::make_integer_sequence<int, tallest(vectors)>());
}

} // namespace

void multiplyTerms(const TermProduct& product) { multiplyUpTo<tileVectors>(product); }

} // namespace x::X_ISA::winograd
