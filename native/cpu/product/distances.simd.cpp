// The p-norm of the difference of every pair of rows, and its gradient, without storing the differences.
#include <cmath>

#include "contracts/product/gemm.h"
#include "cpu/vector.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace x::X_ISA {
namespace {

/// The pairs that are worked on together, and the terms that are added before their sum moves to float64.
constexpr int64_t pairBlock = 256, featureBlock = 64;

template <class T> X_INLINE T signOf(T x) { return x > 0 ? T(1) : x < 0 ? T(-1) : x; }

constexpr auto plus = [](auto a, auto b) { return a + b; };
constexpr auto largerOrNan = [](auto a, auto b) { return (a > b) | (a != a) ? a : b; };

/// The distances from `row` to `count` columns, which lie along the vector lanes.
template <class T>
void measureRow(T* out, const T* row, Matrix<T> columns, int64_t count, int64_t features, auto term, auto combine,
                auto finish) {
  for (int64_t first = 0; first < count; first += pairBlock) {
    const int64_t width = smaller(pairBlock, count - first);
    double totals[pairBlock] = {};
    for (int64_t start = 0; start < features; start += featureBlock) {
      decltype(term(T())) partial[pairBlock] = {};
      for (int64_t feature = start; feature < smaller(features, start + featureBlock); ++feature) {
        const T value = row[feature], *others = columns.from(feature, first).data;
        X_VECTORIZE for (int64_t at = 0; at < width; ++at) partial[at] = combine(partial[at], term(value - others[at]));
      }
      X_VECTORIZE for (int64_t at = 0; at < width; ++at) totals[at] = combine(totals[at], double(partial[at]));
    }
    X_VECTORIZE for (int64_t at = 0; at < width; ++at) out[first + at] = T(finish(totals[at]));
  }
}

/// `rows` is [batch, n, features] and `columns` is [batch, features, m].
void pairDistances(const Output& out, const View& rows, const View& columns, double p) {
  visitFloat(out.dtype, [&]<class T>() {
    const int64_t batch = out.size(0), n = out.size(1), m = out.size(2), features = rows.size(2);
    T* distances = out.dense<T>({batch, n, m});
    const T *a = rows.dense<T>({batch, n, features}), *b = columns.dense<T>({batch, features, m});
    if (out.numel() == 0) return;
    const auto measure = [&](auto term, auto combine, auto finish) {
      parallelFor(batch * n, m * (features + 4) / 4, [&](int64_t begin, int64_t end) {
        for (int64_t row = begin; row < end; ++row)
          measureRow<T>(distances + row * m, a + row * features, {b + row / n * features * m, m, 1}, m, features, term,
                        combine, finish);
      });
    };
    const auto magnitude = [](T x) { return std::abs(x); };
    const auto same = [](double total) { return total; };
    if (p == 0) measure([](T x) { return std::abs(signOf(x)); }, plus, same);
    else if (p == 1) measure(magnitude, plus, same);
    else if (p == 2) measure([](T x) { return x * x; }, plus, [](double total) { return std::sqrt(total); });
    else if (std::isinf(p)) measure(magnitude, largerOrNan, same);
    else {
      const auto power = [=](T x) { return std::pow(std::abs(double(x)), p); };
      measure(power, plus, [=](double total) { return std::pow(total, 1 / p); });
    }
  });
}

/// The gradient of `rows`, which is [batch, n, features]. Here `others` is [batch, m, features].
void pairDistancesGradient(const Output& out, const View& grad, const View& rows, const View& others,
                           const View& distances, double p) {
  visitFloat(out.dtype, [&]<class T>() {
    const int64_t batch = out.size(0), n = out.size(1), features = out.size(2), m = others.size(1);
    T* result = out.dense<T>({batch, n, features});
    const T *a = rows.dense<T>({batch, n, features}), *b = others.dense<T>({batch, m, features});
    const T *weights = grad.dense<T>({batch, n, m}), *lengths = distances.dense<T>({batch, n, m});
    if (out.numel() == 0) return;
    const auto accumulate = [&](auto slope) {
      parallelFor(batch * n, m * (features + 8) / 2, [&](int64_t begin, int64_t end) {
        const Scratch<double> scratch(features);
        double* const totals = scratch.data();
        for (int64_t row = begin; row < end; ++row) {
          scratch.fill(0);
          for (int64_t other = 0; other < m; ++other) {
            const T weight = weights[row * m + other], length = lengths[row * m + other];
            const T *x = a + row * features, *y = b + (row / n * m + other) * features;
            if (length == 0) continue;
            X_VECTORIZE for (int64_t at = 0; at < features; ++at) totals[at] += weight * slope(x[at] - y[at], length);
          }
          for (int64_t at = 0; at < features; ++at) result[row * features + at] = T(totals[at]);
        }
      });
    };
    if (p == 0) accumulate([](T, T) { return T(0); });
    else if (p == 1) accumulate([](T x, T) { return signOf(x); });
    else if (p == 2) accumulate([](T x, T length) { return x / length; });
    else if (std::isinf(p)) accumulate([](T x, T length) { return std::abs(x) == length ? signOf(x) : T(0); });
    else accumulate([=](T x, T length) { return x == 0 ? x : signOf(x) * std::pow(std::abs(x) / length, T(p - 1)); });
  });
}

} // namespace

X_KERNELS(distances) {
  kernels.add<pairDistances>("pairDistances");
  kernels.add<pairDistancesGradient>("pairDistancesGradient");
}

} // namespace x::X_ISA
