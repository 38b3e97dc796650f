// A convolution with one channel for each filter, and its gradients, with channels in the lanes.
#pragma once

#include "contracts/convolution/convolution.h"
#include "cpu/vector.h"

namespace x::X_ISA::depthwise {

/// Whether the layer is a depthwise one in two dimensions, with enough channels for the lanes.
bool suits(const Layer& layer);

/// `bias` may be null.
void forward(const Layer& layer, float* output, const float* input, const float* weight, const float* bias);
void inputGradient(const Layer& layer, float* result, const float* gradient, const float* weight);
void weightGradient(const Layer& layer, float* result, const float* gradient, const float* input);

} // namespace x::X_ISA::depthwise
