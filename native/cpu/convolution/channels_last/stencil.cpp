#include "cpu/convolution/channels_last/stencil.h"

#include <optional>

namespace x {
namespace {

Stencil::Axis axisOf(const Window& window, int dim, bool isAdjoint) {
  const int64_t input = window.input[dim], output = window.output[dim], stride = window.stride[dim];
  const int64_t span = (window.taps[dim] - 1) * window.dilation[dim];
  if (!isAdjoint) return {input, output, stride, 1, window.padding[dim], span + 1};
  const int64_t padding = larger(span - window.padding[dim], 0) / stride;
  return {output, input, 1, stride, padding, padding + (stride - 1 + window.padding[dim]) / stride + 1};
}

/// Where in the padded source a tap reads, for the first target of a phase. Nothing if the stride skips it.
std::optional<int64_t> shiftOf(const Window& window, int dim, bool isAdjoint, int64_t phase, int64_t tap) {
  const int64_t reach = tap * window.dilation[dim];
  if (!isAdjoint) return reach;
  const int64_t distance = phase + window.padding[dim] - reach;
  if (distance % window.stride[dim] != 0) return {};
  return axisOf(window, dim, true).padding + distance / window.stride[dim];
}

} // namespace

Stencil::Stencil(const Window& window, bool isAdjoint, int64_t bandPixels)
    : down(axisOf(window, 0, isAdjoint)), across(axisOf(window, 1, isAdjoint)) {
  pitch = larger(across.extent(across.targetSize), across.padding + across.sourceSize);
  // Neighbouring bands load their shared rows twice, so a band has a few times as many.
  const int64_t steps = ceilDiv(down.targetSize, down.targetStep);
  const int64_t fitting = bandPixels / larger(pitch * down.sourceStep, across.targetSize * down.targetStep);
  const int64_t wanted = larger(larger(fitting, 1), 4 * (down.reach - down.sourceStep) / down.sourceStep);
  bandRows = ceilDiv(steps, ceilDiv(steps, wanted)) * down.targetStep;

  for (int64_t top = 0; top < down.targetStep; ++top) {
    for (int64_t left = 0; left < across.targetStep; ++left) {
      Phase& phase = phases.emplace_back();
      phase.firstRow = top;
      phase.columns = ceilDiv(larger(across.targetSize - left, 0), across.targetStep);
      for (int64_t tap = 0; tap < window.tapCount; ++tap) {
        const std::optional<int64_t> row = shiftOf(window, 0, isAdjoint, top, tap / window.taps[1]);
        const std::optional<int64_t> column = shiftOf(window, 1, isAdjoint, left, tap % window.taps[1]);
        if (row && column) phase.taps.push_back({int32_t(tap), int32_t(*row * pitch + *column)});
      }
      const int64_t rows = bandRows / down.targetStep;
      phase.sources.resize(rows * phase.columns + together);
      phase.targets.resize(phase.sources.size());
      for (int64_t row = 0, at = 0; row < rows; ++row) {
        for (int64_t column = 0; column < phase.columns; ++column, ++at) {
          phase.sources[at] = int32_t(row * down.sourceStep * pitch + column * across.sourceStep);
          phase.targets[at] =
              int32_t((top + row * down.targetStep) * across.targetSize + left + column * across.targetStep);
        }
      }
    }
  }
}

} // namespace x
