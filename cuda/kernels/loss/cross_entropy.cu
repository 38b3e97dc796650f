// Cross entropy and its gradient, a row of scores at a time.
#include "contracts/loss/cross_entropy.h"

#include "contracts/elementwise/element_math.h"
#include "kernels/reduction/teams.h"

namespace x::gpu {
namespace {

struct Higher {
  template <class T> X_INLINE T operator()(T a, T b) const { return b > a ? b : a; }
};

constexpr const char* strayLabel = "the target holds {value}, which is outside [0, {size})";

/// Whether a row has a loss. One whose label is no class is reported, and counts as ignored.
template <class T> __device__ bool isScored(const ScoredBatch<T>& batch, int64_t row, const Guard& guard) {
  const int64_t label = batch.labels[row];
  return !batch.isIgnored(row) && guard.holds(batch.isClass(label), label, batch.classes);
}

template <class T> void weighTargets(T* totalWeight, const ScoredBatch<T> batch, const Guard guard) {
  const int64_t parts = smaller(ceilDiv(larger(batch.rows, 1), 4096), 128);
  const Teams teams = teamsFor(batch.rows / parts, 1);
  const DeviceScratch<double> scratch(parts);
  double* ofParts = scratch.data();
  reduceInTeams<double>(
      parts, teams,
      [=] __device__(int64_t part, int member) {
        return sumRange<double>(part * teams.size + member, batch.rows, parts * teams.size, [&](int64_t row) {
          return isScored(batch, row, guard) ? double(batch.weightOf(batch.labels[row])) : 0.0;
        });
      },
      [=] __device__(int64_t part, double weight) { ofParts[part] = weight; });
  forEach(1, [=] __device__(int64_t) {
    *totalWeight = T(sumRange<double>(0, parts, 1, [&](int64_t part) { return ofParts[part]; }));
  });
}

struct Gpu {
  template <class T>
  static void forward(T* losses, T* totalWeight, Normalizer<T>* normalizers, const ScoredBatch<T> batch) {
    const Guard guard(strayLabel);
    if (totalWeight) weighTargets(totalWeight, batch, guard);
    forLines({batch.rows, batch.classes, 1}, [=] __device__(Line line) {
      const int64_t row = line.result;
      if (!isScored(batch, row, guard)) {
        if (line.first == 0) losses[row] = 0;
        return;
      }
      const T* x = batch.scores + line.start;
      T top = x[0];
      forSteps(line, [&](int64_t at) { top = Higher()(top, x[at]); });
      top = line.reduce(top, Higher());
      const T logTotal = math::log(sumSteps<T>(line, [&](int64_t at) { return math::exp(x[at] - top); }));
      T loss = batch.keptLoss(row, {top, logTotal});
      if (batch.spread != 0)
        loss += batch.spread *
                sumSteps<T>(line, [&](int64_t at) { return batch.weightOf(at) * (logTotal - (x[at] - top)); });
      if (line.first != 0) return;
      normalizers[row] = {top, logTotal};
      losses[row] = loss;
    });
  }

  template <class T> static void backward(T* results, const LossGradients<T> grads, const ScoredBatch<T> batch) {
    const Guard guard(strayLabel);
    forLines({batch.rows, batch.classes, 1}, [=] __device__(Line line) {
      const int64_t row = line.result, label = batch.labels[row];
      T* result = results + line.start;
      if (!isScored(batch, row, guard)) return forSteps(line, [&](int64_t at) { result[at] = 0; });
      const T scale = grads[row], keptMass = batch.keptMass(row);
      T mass = keptMass;
      if (batch.spread != 0) mass += batch.spread * sumSteps<T>(line, [&](int64_t at) { return batch.weightOf(at); });
      const Normalizer<T> shift = batch.normalizers[row];
      forSteps(line, [&](int64_t at) {
        const T predicted = math::exp(batch.scores[line.start + at] - shift.top - shift.logTotal) * mass;
        result[at] = (predicted - batch.spread * batch.weightOf(at) - (at == label ? keptMass : T(0))) * scale;
      });
    });
  }
};

} // namespace

X_KERNELS(cross_entropy) {
  kernels.add<crossEntropy<Gpu>>("crossEntropy");
  kernels.add<crossEntropyGradient<Gpu>>("crossEntropyGradient");
}

} // namespace x::gpu
