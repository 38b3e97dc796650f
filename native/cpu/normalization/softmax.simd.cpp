// Softmax and its logarithm along the middle of an [outer, length, inner] array, with their gradients.
#include "contracts/normalization/softmax.h"
#include "contracts/elementwise/element_math.h"
#include "cpu/vector.h"
#include "runtime/parallel.h"

namespace x::X_ISA {
namespace {

/// One line of adjacent elements, a vector at a time.
template <class T> struct Row {
  int64_t start, length;

  X_INLINE void each(auto body) const {
    forVectors<T>(length, [&](int64_t at, auto count) { body(start + at, count); });
  }
  X_INLINE Vec<T> across(Vec<T> parts, auto combine) const { return splat<T>(foldLanes(parts, combine)); }
};

/// A vector's width of neighbouring lines, one in each lane.
template <class T> struct Columns {
  int64_t start, length, stride, width;

  X_INLINE void each(auto body) const {
    for (int64_t step = 0; step < length; ++step) body(start + step * stride, width);
  }
  X_INLINE Vec<T> across(Vec<T> parts, auto) const { return parts; }
};

template <class T> void forLines(const SoftmaxShape& shape, auto body) {
  const int64_t outer = shape.outer, length = shape.length, inner = shape.inner, strips = ceilDiv(inner, lanes<T>);
  parallelFor(
      outer * strips, 4 * roundUp(length * smaller(inner, lanes<T>), lanes<T>), [&](int64_t begin, int64_t end) {
        for (int64_t line = begin; line < end; ++line) {
          if (inner == 1) {
            body(Row<T>{line * length, length});
          } else {
            const int64_t column = line % strips * lanes<T>;
            body(Columns<T>{line / strips * length * inner + column, length, inner, smaller(lanes<T>, inner - column)});
          }
        }
      });
}

/// The sum of `term(at, count)` over a line. It is folded now and then, so that long lines stay accurate.
template <class T> X_INLINE Vec<T> sumOver(auto line, auto term) {
  Vec<T> total = {}, recent = {};
  unsigned terms = 0;
  line.each([&](int64_t at, auto count) __attribute__((always_inline)) {
    recent += term(at, count);
    if (++terms % 256 == 0) total += std::exchange(recent, Vec<T>{});
  });
  return line.across(total + recent, [](Vec<T> a, Vec<T> b) { return a + b; });
}

struct Cpu {
  template <bool isLog, class T> static void forward(const SoftmaxShape& shape, T* y, const T* x) {
    constexpr T lowest = -std::numeric_limits<T>::infinity();
    forLines<T>(
        shape, [=](auto line) __attribute__((flatten)) {
          // A NaN is passed over here, and spreads through the sum.
          const auto higher = [](Vec<T> a, Vec<T> b) { return b > a ? b : a; };
          Vec<T> top = splat(lowest);
          line.each([&](int64_t at, auto count) { top = higher(top, loadFirst(x + at, count, lowest)); });
          top = line.across(top, higher);
          const Vec<T> total = sumOver<T>(line, [&](int64_t at, auto count) {
            // Unused lanes stay clear of underflow, which is slow.
            const Vec<T> power = math::exp(firstLanes<T>(count) ? loadFirst(x + at, count) - top : Vec<T>{});
            if constexpr (!isLog) storeFirst(y + at, power, count);
            return firstLanes<T>(count) ? power : Vec<T>{};
          });
          const Vec<T> scale = isLog ? math::log(total) : 1 / total;
          line.each([&](int64_t at, auto count) {
            storeFirst(y + at, isLog ? loadFirst(x + at, count) - top - scale : loadFirst(y + at, count) * scale,
                       count);
          });
        });
  }

  template <bool isLog, class T> static void backward(const SoftmaxShape& shape, T* result, const T* grad, const T* y) {
    forLines<T>(
        shape, [=](auto line) __attribute__((flatten)) {
          const Vec<T> total = sumOver<T>(line, [&](int64_t at, auto count) {
            return isLog ? loadFirst(grad + at, count) : loadFirst(grad + at, count) * loadFirst(y + at, count);
          });
          line.each([&](int64_t at, auto count) {
            const Vec<T> incoming = loadFirst(grad + at, count), value = loadFirst(y + at, count);
            storeFirst(result + at, isLog ? incoming - math::exp(value) * total : value * (incoming - total), count);
          });
        });
  }
};

} // namespace

X_KERNELS(softmax) { addSoftmaxKernels<Cpu>(kernels); }

} // namespace x::X_ISA
