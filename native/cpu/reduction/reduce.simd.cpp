// Reductions of the middle of an [outer, length, inner] array. Short blocks are summed in the result's type and then
// combined in double, so the error does not grow with the length.
#include "contracts/reduction/reducers.h"
#include "contracts/registry.h"
#include "cpu/elementwise/convert.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace x::X_ISA {
namespace {

constexpr int64_t blockLength = 2048, blockRows = 64;

template <class Op, class T> struct Reduction {
  using Wide = std::conditional_t<std::is_integral_v<T>, T, double>;
  static constexpr T identity = Op::template identity<T>;

  const View& source;
  T* const results;
  const int64_t outer = source.size(0), length = source.size(1), inner = source.size(2);

  /// Up to `blockLength` elements as T, converted into `buffer` if they are of another type.
  const T* read(int64_t start, int64_t count, T* buffer) const {
    if (source.dtype == dtypeOf<T>()) return static_cast<const T*>(source.data) + start;
    convertRun(buffer, dtypeOf<T>(), static_cast<const char*>(source.data) + start * sizeOf(source.dtype), source.dtype,
               count);
    return buffer;
  }

  static T reduceBlock(const T* elements, int64_t count) {
    constexpr int ways = 4;
    Vec<T> parts[ways] = {splat(identity), splat(identity), splat(identity), splat(identity)};
    for (; count >= ways * lanes<T>; count -= ways * lanes<T>, elements += ways * lanes<T>)
      X_UNROLL for (int way = 0; way < ways; ++way) {
        parts[way] = Op::combine(parts[way], Op::term(load(elements + way * lanes<T>)));
      }
    Vec<T> total = Op::combine(Op::combine(parts[0], parts[1]), Op::combine(parts[2], parts[3]));
    forVectors<T>(count, [&](int64_t at, auto used) {
      total = Op::combine(total, Op::term(loadFirst(elements + at, used, identity)));
    });
    return foldLanes(total, [](Vec<T> a, Vec<T> b) { return Op::combine(a, b); });
  }

  Wide reduceRun(int64_t start, int64_t count) const {
    T buffer[blockLength];
    Wide total = identity;
    for (int64_t done = 0; done < count; done += blockLength) {
      const int64_t step = smaller(blockLength, count - done);
      total = Op::combine(total, Wide(reduceBlock(read(start + done, step, buffer), step)));
    }
    return total;
  }

  /// Reduces `rows` runs of `width` elements, `inner` apart, lane by lane.
  void reduceColumns(Wide* totals, int64_t start, int64_t rows, int64_t width) const {
    alignas(64) T buffer[blockLength], parts[blockLength];
    for (int64_t column = 0; column < width; ++column) totals[column] = identity;
    for (int64_t first = 0; first < rows; first += blockRows) {
      for (int64_t at = 0; at < width; at += lanes<T>) store(parts + at, splat(identity));
      for (int64_t row = first; row < smaller(rows, first + blockRows); ++row) {
        const T* elements = read(start + row * inner, width, buffer);
        forVectors<T>(width, [&](int64_t at, auto used) {
          store(parts + at, Op::combine(load(parts + at), Op::term(loadFirst(elements + at, used))));
        });
      }
      X_VECTORIZE for (int64_t column = 0; column < width; ++column) {
        totals[column] = Op::combine(totals[column], Wide(parts[column]));
      }
    }
  }

  void run() const {
    const int64_t width = smaller(inner, blockLength), strips = ceilDiv(inner, width), count = outer * inner;
    // Few results would leave threads idle, so their length is cut too.
    const int64_t segmentLength = larger(outer * strips >= 32 ? length : larger(2 * taskWork / width, 256), 1);
    const int64_t segments = larger(1, ceilDiv(length, segmentLength));
    const Scratch<Wide> partials(segments > 1 ? segments * count : 0);
    parallelFor(
        outer * segments * strips, smaller(segmentLength, length) * width + 16, [&](int64_t begin, int64_t end) {
          Wide totals[blockLength];
          if (inner == 1 && segments == 1) {
            for (int64_t row = begin; row < end; ++row) results[row] = T(reduceRun(row * length, length));
            return;
          }
          for (int64_t task = begin; task < end; ++task) {
            const int64_t column = task % strips * width, segment = task / strips % segments,
                          slab = task / strips / segments;
            const int64_t first = segment * segmentLength, rows = smaller(segmentLength, length - first);
            const int64_t start = (slab * length + first) * inner + column, columns = smaller(width, inner - column);
            const int64_t at = slab * inner + column;
            Wide* target = segments > 1 ? &partials[segment * count + at] : totals;
            if (inner == 1) *target = reduceRun(start, rows);
            else reduceColumns(target, start, rows, columns);
            if (segments == 1) convertRun(results + at, dtypeOf<T>(), totals, dtypeOf<Wide>(), columns);
          }
        });
    if (segments == 1) return;
    for (int64_t segment = 1; segment < segments; ++segment) X_VECTORIZE for (int64_t at = 0; at < count; ++at) {
        partials[at] = Op::combine(partials[at], partials[segment * count + at]);
      }
    convertRun(results, dtypeOf<T>(), partials.data(), dtypeOf<Wide>(), count);
  }
};

template <class Op> void reduce(const Output& out, const View& source) {
  require(source.ndim == 3, "expected [outer, length, inner]");
  source.requireContiguous();
  visitAccumulator(out.dtype, [&]<class T>() {
    T* results = out.dense<T>({source.size(0), source.size(2)});
    if (out.numel() > 0) Reduction<Op, T>{source, results}.run();
  });
}

} // namespace

X_KERNELS(reduce) {
  kernels.add<reduce<Sum>>("sum");
  kernels.add<reduce<SumSquares>>("sumSquares");
  kernels.add<reduce<Product>>("prod");
  kernels.add<reduce<Maximum>>("amax");
  kernels.add<reduce<Minimum>>("amin");
}

} // namespace x::X_ISA
