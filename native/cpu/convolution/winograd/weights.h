// Turns the taps of a weight into terms, with a row for each channel and a column for each filter.
#pragma once

#include "cpu/convolution/winograd/terms.h"

namespace x::X_ISA::winograd {

/// The weight of one group.
struct Weight {
  const float* data;
  int64_t channels, filters;
  /// The adjoint's weight lies with its filters and channels swapped, and its taps reversed.
  bool isAdjoint;

  /// Writes the chunk of channels from `channel`, for the panel of filters from `filter`.
  void transform(TermView terms, int64_t channel, int64_t filter) const;
};

} // namespace x::X_ISA::winograd
