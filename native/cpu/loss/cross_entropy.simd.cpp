// The cross entropy of the softmax of each row of scores against a class, and its gradient.
#include "contracts/loss/cross_entropy.h"

#include "contracts/elementwise/element_math.h"
#include "cpu/normalization/moments.h"
#include "runtime/parallel.h"

namespace x::X_ISA {
namespace {

/// A batch whose labels have been checked.
template <class T> struct Batch : ScoredBatch<T> {
  using ScoredBatch<T>::rows, ScoredBatch<T>::classes, ScoredBatch<T>::scores, ScoredBatch<T>::weight;

  explicit Batch(const ScoredBatch<T>& given) : ScoredBatch<T>(given) {
    for (int64_t row = 0; row < rows; ++row) {
      if (given.isIgnored(row)) continue;
      const int64_t label = given.labels[row];
      require(given.isClass(label), "the target holds ", label, ", which is outside [0, ", classes, ")");
      totalWeight += given.weightOf(label);
    }
  }

  X_INLINE Vec<T> weightsAt(int64_t at, auto width) const {
    return weight ? loadFirst(weight + at, width) : splat(T(1));
  }

  /// The sum of `term(at, width)` over the classes.
  X_INLINE T sum(auto term) const {
    const auto terms = [&](int64_t at, auto width) {
      return VecPair<T>{firstLanes<T>(width) ? term(at, width) : Vec<T>{}, {}};
    };
    return sumPairs<T>(Runs<T>{0, 1, classes, 0}, terms).first[0];
  }

  void forRows(auto body) const {
    parallelFor(rows, 4 * roundUp(classes, lanes<T>), [&](int64_t begin, int64_t end) {
      for (int64_t row = begin; row < end; ++row) body(row, scores + row * classes);
    });
  }

  double totalWeight = 0;
};

/// e^(x - shift), with 1 in unused lanes, since underflow there would be slow.
template <class T> X_INLINE Vec<T> shiftedExp(const T* x, auto width, Normalizer<T> shift) {
  return math::exp(firstLanes<T>(width) ? loadFirst(x, width) - shift.top - shift.logTotal : Vec<T>{});
}

struct Cpu {
  template <class T>
  static void forward(T* losses, T* totalWeight, Normalizer<T>* normalizers, const ScoredBatch<T>& given) {
    const Batch<T> batch(given);
    batch.forRows([=](int64_t row, const T* x) __attribute__((flatten)) {
      losses[row] = 0;
      if (batch.isIgnored(row)) return;
      const auto higher = [](Vec<T> a, Vec<T> b) { return b > a ? b : a; };
      Vec<T> tops = splat(x[0]);
      forVectors<T>(batch.classes,
                    [&](int64_t at, auto width) { tops = higher(tops, loadFirst(x + at, width, x[0])); });
      const T top = foldLanes(tops, higher);
      const T logTotal = std::log(batch.sum([=](int64_t at, auto width) {
        return shiftedExp<T>(x + at, width, {top, 0});
      }));
      normalizers[row] = {top, logTotal};
      losses[row] = batch.keptLoss(row, {top, logTotal});
      if (batch.spread == 0) return;
      losses[row] += batch.spread * batch.sum([&](int64_t at, auto width) {
        return batch.weightsAt(at, width) * (logTotal - (loadFirst(x + at, width) - top));
      });
    });
    if (totalWeight) *totalWeight = T(batch.totalWeight);
  }

  template <class T> static void backward(T* results, LossGradients<T> grads, const ScoredBatch<T>& given) {
    const Batch<T> batch(given);
    const T spreadMass = batch.spread * batch.sum([&](int64_t at, auto width) { return batch.weightsAt(at, width); });
    batch.forRows([=](int64_t row, const T* x) __attribute__((flatten)) {
      T* result = results + row * batch.classes;
      if (batch.isIgnored(row)) return void(std::memset(result, 0, batch.classes * sizeof(T)));
      const T scale = grads[row], keptMass = batch.keptMass(row);
      const Normalizer<T> normalizer = batch.normalizers[row];
      forVectors<T>(batch.classes, [&](int64_t at, auto width) {
        const Vec<T> predicted = shiftedExp(x + at, width, normalizer) * (keptMass + spreadMass);
        storeFirst(result + at, (predicted - batch.spread * batch.weightsAt(at, width)) * scale, width);
      });
      result[batch.labels[row]] -= keptMass * scale;
    });
  }
};

} // namespace

X_KERNELS(cross_entropy) {
  kernels.add<crossEntropy<Cpu>>("crossEntropy");
  kernels.add<crossEntropyGradient<Cpu>>("crossEntropyGradient");
}

} // namespace x::X_ISA
