// Convolution over a kernel map. The pairs of a tap gather their inputs into a tiled product, and each output then
// adds up the products of its own pairs. That takes the place of atomic additions, and fixes the order of every sum.
#include "contracts/sparse/convolution.h"
#include "kernels/product/tiled_product.h"
#include "kernels/reduction/sums.h"
#include "kernels/sparse/tap_groups.h"

namespace x::gpu {
namespace {

/// About how many partial results may exist at a time.
constexpr int64_t workingElements = 1 << 24;

template <class T> struct GatheredInputs {
  TapSegments groups;
  const T* input;
  int64_t channels, width;

  __device__ T read(int64_t segment, int64_t index, int64_t channel) const {
    const SitePair* pair = groups.pair(segment, index);
    return pair ? input[pair->input * channels + channel] : T(0);
  }
};

/// Each pair's input row times its tap's weights, in the order of the entries from `first` on.
template <class T> struct PairProducts {
  GatheredInputs<T> inputs;
  const T* weight;
  T* products;
  int64_t first;

  __device__ T left(int64_t segment, int64_t index, int64_t channel) const {
    return inputs.read(segment, index, channel);
  }
  __device__ T right(int64_t segment, int64_t channel, int64_t column) const {
    return weight[(inputs.groups.segments[segment].tap * inputs.channels + channel) * inputs.width + column];
  }
  __device__ void store(int64_t segment, int64_t index, int64_t column, T sum) const {
    const Segment own = inputs.groups.segments[segment];
    if (index < own.count)
      products[(inputs.groups.pairs[own.begin + index].entry - first) * inputs.width + column] = sum;
  }
};

/// For each segment, the sum over its pairs of the input row's outer product with the gradient's.
template <class T> struct SegmentGradients {
  GatheredInputs<T> inputs;
  const T* grad;
  T* sums;

  __device__ T left(int64_t segment, int64_t channel, int64_t index) const {
    return inputs.read(segment, index, channel);
  }
  __device__ T right(int64_t segment, int64_t index, int64_t column) const {
    const SitePair* pair = inputs.groups.pair(segment, index);
    return pair ? grad[pair->output * inputs.width + column] : T(0);
  }
  __device__ void store(int64_t segment, int64_t channel, int64_t column, T sum) const {
    sums[(segment * inputs.channels + channel) * inputs.width + column] = sum;
  }
};

struct Gpu {
  using Pattern = DevicePattern;

  template <class T>
  static void forward(T* output, const MappedSites<Pattern, T> sites, const T* weight, const T* bias) {
    const Pattern map = sites.map;
    const int64_t width = sites.width, most = larger(1, smaller(map.entries, workingElements / larger(1, width)));
    const DeviceScratch<T> scratch(most * width);
    T* products = scratch.data();
    // A map without entries still takes one round, for the bias.
    for (int64_t first = 0; first < larger(1, map.entries); first += most) {
      const int64_t last = smaller(map.entries, first + most);
      const TapGroups groups(map, sites.taps, sites.tapCount, first, last - first, tileSide);
      tiledProduct<T>({groups.view.count, tileSide, width, sites.channels, true, false},
                      PairProducts<T>{{groups.view, sites.input, sites.channels, width}, weight, products, first});
      forEach(map.rows * width, [=] __device__(int64_t at) {
        const int64_t row = at / width, column = at % width;
        const int64_t begin = larger(map.begin(row), first), end = smaller(map.end(row), last);
        if (first > 0 && begin >= end) return;
        const T before = first > 0 ? output[at] : bias ? bias[column] : T(0);
        output[at] = before + sumRange<T>(begin - first, end - first, 1,
                                          [&](int64_t index) { return products[index * width + column]; });
      });
    }
  }

  template <class T> static void weightGradient(T* output, const MappedSites<Pattern, T> sites, const T* grad) {
    const int64_t entries = sites.map.entries, tapSize = sites.channels * sites.width;
    const int64_t affordable = larger(1, workingElements / larger(1, tapSize));
    const int64_t length = larger(smaller(entries + 1, 256), ceilDiv(entries, affordable));
    const TapGroups owner(sites.map, sites.taps, sites.tapCount, 0, entries, length);
    const TapSegments groups = owner.view;
    const DeviceScratch<T> scratch(groups.count * tapSize);
    T* sums = scratch.data();
    tiledProduct<T>({groups.count, sites.channels, sites.width, length, false, false},
                    SegmentGradients<T>{{groups, sites.input, sites.channels, sites.width}, grad, sums});
    forEach(sites.tapCount * tapSize, [=] __device__(int64_t at) {
      const int64_t tap = at / tapSize, element = at % tapSize;
      output[at] = sumRange<T>(groups.firstSegment(tap), groups.firstSegment(tap + 1), 1,
                               [&](int64_t segment) { return sums[segment * tapSize + element]; });
    });
  }
};

} // namespace

X_KERNELS(sparseConvolution) {
  kernels.add<sparseConvolution<Gpu>>("sparseConvolution");
  kernels.add<sparseConvolutionWeightGradient<Gpu>>("sparseConvolutionWeightGradient");
}

} // namespace x::gpu
