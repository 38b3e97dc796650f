// Involution and its gradients, a plane of the result at a time.
#include "contracts/convolution/patches/involution.h"

#include "cpu/vector.h"
#include "runtime/parallel.h"

namespace x::X_ISA {
namespace {

/// Adds one tap's share, for one channel, to `sums`. That is whichever of the three arrays is the `result`.
template <Role result, class T>
X_INLINE void addTap(const PatchGrid& grid, T* sums, const T* output, const T* input, const T* filter) {
  for (int64_t row = 0; row < grid.rows; ++row, output += grid.columns, filter += grid.columns) {
    const T* source = input + grid.origin(row, 0);
    T* target = sums + (result == Role::Input ? grid.origin(row, 0) : row * grid.columns);
    const T *left = result == Role::Output ? source : output, *right = result == Role::Filters ? source : filter;
    if (grid.columnStep == 1) {
      forVectors<T>(grid.columns, [&](int64_t at, auto count) {
        const Vec<T> product = loadFirst(left + at, count) * loadFirst(right + at, count);
        storeFirst(target + at, loadFirst<T>(target + at, count) + product, count);
      });
    } else {
      const auto stepOf = [&](Role owner) { return result == owner ? grid.columnStep : 1; };
      for (int64_t at = 0; at < grid.columns; ++at)
        target[at * stepOf(Role::Input)] += left[at * stepOf(Role::Output)] * right[at * stepOf(Role::Filters)];
    }
  }
}

struct Cpu {
  template <Role result, class T>
  static void fill(T* results, int64_t planes, int64_t plane, const Involution<T>& arrays) {
    const PatchGrid& grid = arrays.grid;
    const int64_t groupChannels = arrays.groupChannels, positions = grid.positions;
    // A task owns whole planes of the result, and sums over a group's channels or over the taps.
    const int64_t terms = result == Role::Filters ? groupChannels : grid.taps;
    parallelFor(planes, terms * positions, [&](int64_t begin, int64_t end) {
      for (int64_t index = begin; index < end; ++index) {
        std::memset(results + index * plane, 0, plane * sizeof(T));
        for (int64_t term = 0; term < terms; ++term) {
          const int64_t channel = result == Role::Filters ? index / grid.taps * groupChannels + term : index;
          const int64_t tap = result == Role::Filters ? index % grid.taps : term;
          T* sums = results + index * plane + (result == Role::Input ? grid.reach(tap) : 0);
          addTap<result>(grid, sums, arrays.outputs + channel * positions,
                         arrays.inputs + channel * grid.plane + grid.reach(tap),
                         arrays.filters + (channel / groupChannels * grid.taps + tap) * positions);
        }
      }
    });
  }
};

} // namespace

X_KERNELS(involution) { addInvolutionKernels<Cpu>(kernels); }

} // namespace x::X_ISA
