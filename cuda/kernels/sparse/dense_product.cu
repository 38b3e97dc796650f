// Combines the rows of a dense matrix that a sparse pattern names. Each result has a team that suits the mean row.
#include "contracts/sparse/dense_product.h"
#include "kernels/reduction/teams.h"
#include "kernels/sparse/pattern.h"

namespace x::gpu {
namespace {

template <class T> struct Candidate {
  T value;
  /// Negative if there is none.
  int32_t entry;
};

struct FirstLargest {
  template <class T> X_INLINE Candidate<T> operator()(Candidate<T> a, Candidate<T> b) const {
    if (a.entry < 0 || b.entry < 0) return a.entry < 0 ? b : a;
    const Candidate<T> earlier = a.entry < b.entry ? a : b, later = a.entry < b.entry ? b : a;
    return displaces(later.value, earlier.value) ? later : earlier;
  }
};

struct Gpu {
  using Pattern = DevicePattern;

  template <class T>
  static void timesDense(T* result, const Pattern pattern, const T* values, const T* dense, int64_t width) {
    const Teams teams = teamsFor(pattern.rowLength(), width);
    reduceInTeams<T>(
        pattern.rows * width, teams,
        [=] __device__(int64_t item, int member) {
          const int64_t row = item / width, at = item % width;
          return sumRange<T>(pattern.begin(row) + member, pattern.end(row), teams.size, [&](int64_t entry) {
            const int64_t source = pattern.column(entry);
            return source < 0 ? T(0) : (values ? values[entry] : T(1)) * dense[source * width + at];
          });
        },
        [=] __device__(int64_t item, T sum) { result[item] = sum; });
  }

  template <class T>
  static void sample(T* values, const Pattern pattern, const T* left, const T* right, int64_t width) {
    const Teams teams = teamsFor(width, 1);
    reduceInTeams<T>(
        pattern.entries, teams,
        [=] __device__(int64_t entry, int member) {
          const int64_t column = pattern.column(entry);
          if (column < 0) return T(0);
          const T *a = left + pattern.rowOf(entry) * width, *b = right + column * width;
          return sumRange<T>(member, width, teams.size, [&](int64_t at) { return a[at] * b[at]; });
        },
        [=] __device__(int64_t entry, T sum) { values[entry] = sum; });
  }

  template <class T>
  static void largestRows(T* result, int32_t* winners, const Pattern pattern, const T* dense, int64_t width) {
    const Teams teams = teamsFor(pattern.rowLength(), width);
    reduceInTeams<Candidate<T>, FirstLargest>(
        pattern.rows * width, teams,
        [=] __device__(int64_t item, int member) {
          const int64_t row = item / width, at = item % width, end = pattern.end(row);
          Candidate<T> best = {0, -1};
          X_ROLLED for (int64_t entry = pattern.begin(row) + member; entry < end; entry += teams.size) {
            const int64_t source = pattern.column(entry);
            if (source >= 0) best = FirstLargest()(best, {dense[source * width + at], int32_t(entry)});
          }
          return best;
        },
        [=] __device__(int64_t item, Candidate<T> best) {
          result[item] = best.value;
          winners[item] = int32_t(best.entry < 0 ? pattern.columns : pattern.column(best.entry));
        });
  }
};

} // namespace

X_KERNELS(sparseDenseProduct) { addSparseRowKernels<Gpu>(kernels); }

} // namespace x::gpu
