// Convolutions that are not linear in their input: each patch may be normalised, and meets a filter either in a dot
// product or in a negated L1 distance.
#pragma once

#include "contracts/contract.h"
#include "contracts/convolution/patches/patch_grid.h"

namespace x {

/// One call's checked operands. A slice is one group of one image.
template <class T> struct PatchOperands {
  PatchGrid grid;
  const T *input, *weight;
  /// `channels` and `filters` count one group's.
  int64_t groups, channels, filters;
  bool isDistance, isNormalized;
  T eps;
  int64_t patchSize = channels * grid.taps, slices = grid.images * groups;
};

enum class PatchResult { Output, InputGradient, WeightGradient };

/// `grad` is the gradient of the output, which only the two gradients take.
template <class Device, PatchResult result>
void patchConvolution(const Output& out, const std::optional<View>& grad, const View& input, const View& weight,
                      const Ints& stride, const Ints& dilation, bool isDistance, bool isNormalized, double eps) {
  require(grad.has_value() == (result != PatchResult::Output), "only the gradients take the output's gradient");
  const View& output = grad ? *grad : out;
  require(weight.ndim == 4, "expected a weight of 4 dimensions");
  const PatchGrid grid(input, output, {2, {weight.size(2), weight.size(3)}}, stride, dilation);
  const int64_t channels = weight.size(1), groups = grid.channels / larger(channels, 1);
  require(groups * channels == grid.channels && output.size(1) == weight.size(0) && weight.size(0) % groups == 0,
          "the channels do not fit the weight");
  require(result == PatchResult::Output || out.hasShapeOf(result == PatchResult::InputGradient ? input : weight),
          "the gradient has the wrong shape");
  visitFloat(out.dtype, [&]<class T>() {
    T* target = out.dense<T>();
    if (grid.images == 0) return Device::clear(target, out.numel());
    const PatchOperands<T> operands = {grid,       input.dense<T>(), weight.dense<T>(),
                                       groups,     channels,         weight.size(0) / groups,
                                       isDistance, isNormalized,     T(eps)};
    if constexpr (result == PatchResult::Output) Device::forward(target, operands);
    else if constexpr (result == PatchResult::InputGradient) Device::inputGradient(target, output.dense<T>(), operands);
    else Device::weightGradient(target, output.dense<T>(), operands);
  });
}

template <class Device> void addPatchConvolutionKernels(Registry& kernels) {
  kernels.add<patchConvolution<Device, PatchResult::Output>>("patchConvolution");
  kernels.add<patchConvolution<Device, PatchResult::InputGradient>>("patchConvolutionInputGradient");
  kernels.add<patchConvolution<Device, PatchResult::WeightGradient>>("patchConvolutionWeightGradient");
}

} // namespace x
