// Reductions of the middle of an [outer, length, inner] array.
#include "contracts/indexing/order_key.h"
#include "contracts/reduction/reducers.h"
#include "kernels/elementwise/strided.h"
#include "kernels/reduction/lines.h"

namespace x::gpu {
namespace {

/// Short segments are reduced in T, and their results again in the wide type, until one is left.
template <class Op, class T>
void reduceLines(void* out, DType outType, const void* source, DType dtype, Lines lines, bool squares) {
  using Wide = std::conditional_t<std::is_integral_v<T>, T, double>;
  lines.perThread = 64;
  const int64_t segments = lines.segments();
  const DeviceScratch<Wide> partials(segments > 1 ? lines.outer * segments * lines.inner : 0);
  void* target = segments > 1 ? partials.data() : out;
  const DType targetType = segments > 1 ? dtypeOf<Wide>() : outType;
  const T identity = Op::template identity<T>;
  forLines(lines, [=] __device__(Line line) {
    T total = identity;
    for (int64_t step = line.first; step < line.length; step += line.threads) {
      const T value = loadAs<T>(source, dtype, line.at(step));
      total = Op::combine(total, squares ? value * value : value);
    }
    total = line.reduce(total, CombineWith<Op>());
    if (line.first == 0) storeAs(target, targetType, line.result, total);
  });
  if (segments > 1)
    reduceLines<Op, Wide>(out, outType, target, targetType, {lines.outer, segments, lines.inner}, false);
}

template <class Op, bool squares = false> void reduce(const Output& out, const View& source) {
  const Lines lines = linesOf(source);
  visitAccumulator(out.dtype, [&]<class T>() {
    reduceLines<Op, T>(out.dense<T>({lines.outer, lines.inner}), out.dtype, source.data, source.dtype, lines, squares);
  });
}

template <class T> void findExtremes(int64_t* positions, const View& input, bool isMinimum) {
  const void* data = input.data;
  const DType dtype = input.dtype;
  forLines(linesOf(input), [=] __device__(Line line) {
    using Key = decltype(orderKey(T()));
    Key best = 0;
    int64_t position = INT64_MAX;
    for (int64_t step = line.first; step < line.length; step += line.threads) {
      const T value = loadAs<T>(data, dtype, line.at(step));
      // NaN beats every number, in either direction.
      const Key key = isMinimum && value == value ? Key(~orderKey(value)) : orderKey(value);
      if (key > best || position == INT64_MAX) best = key, position = step;
    }
    const bool isWinner = line.reduce(best, CombineWith<Maximum>()) == best;
    position = line.reduce(isWinner ? position : INT64_MAX, CombineWith<Minimum>());
    if (line.first == 0) positions[line.result] = position;
  });
}

template <bool isMinimum> void findExtreme(const Output& out, const View& input) {
  int64_t* positions = out.dense<int64_t>({input.size(0), input.size(2)});
  require(input.size(1) > 0 || out.numel() == 0, "cannot reduce an empty dimension");
  if (input.dtype <= DType::Int64) findExtremes<int64_t>(positions, input, isMinimum);
  else if (input.dtype == DType::Float64) findExtremes<double>(positions, input, isMinimum);
  else findExtremes<float>(positions, input, isMinimum);
}

} // namespace

X_KERNELS(reduce) {
  kernels.add<reduce<Sum>>("sum");
  kernels.add<reduce<Sum, true>>("sumSquares");
  kernels.add<reduce<Product>>("prod");
  kernels.add<reduce<Maximum>>("amax");
  kernels.add<reduce<Minimum>>("amin");
  kernels.add<findExtreme<false>>("argmax");
  kernels.add<findExtreme<true>>("argmin");
}

} // namespace x::gpu
