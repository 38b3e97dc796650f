// Convolution over a kernel map: a pattern with a row for each output site, whose entries name an input site and a tap.
#pragma once

#include "contracts/contract.h"

namespace x {

/// The operands that the convolution and the weight's gradient share. The device checks the taps.
template <class Pattern, class T> struct MappedSites {
  /// `weight` is [taps, channels, width].
  MappedSites(const View& offsets, const View& indices, const View& taps, const View& input, const View& weight)
      : map(offsets, indices, input.size(0)),
        tapCount(weight.size(0)),
        channels(weight.size(1)),
        width(weight.size(2)),
        taps(taps.flat<int32_t>(map.entries)),
        input(input.dense<T>({map.columns, channels})) {
    weight.requireShape({tapCount, channels, width});
  }

  Pattern map;
  int64_t tapCount, channels, width;
  const int32_t* taps;
  const T* input;
};

template <class Device>
void sparseConvolution(const Output& output, const View& offsets, const View& indices, const View& taps,
                       const View& input, const View& weight, const std::optional<View>& bias) {
  visitFloat(output.dtype, [&]<class T>() {
    const MappedSites<typename Device::Pattern, T> sites(offsets, indices, taps, input, weight);
    Device::forward(output.dense<T>({sites.map.rows, sites.width}), sites, weight.dense<T>(),
                    optionalVector<T>(bias, sites.width));
  });
}

template <class Device>
void sparseConvolutionWeightGradient(const Output& output, const View& offsets, const View& indices, const View& taps,
                                     const View& input, const View& grad) {
  visitFloat(output.dtype, [&]<class T>() {
    const MappedSites<typename Device::Pattern, T> sites(offsets, indices, taps, input, output);
    Device::weightGradient(output.dense<T>(), sites, grad.dense<T>({sites.map.rows, sites.width}));
  });
}

} // namespace x
