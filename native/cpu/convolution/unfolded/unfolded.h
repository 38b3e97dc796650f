// A convolution of any rank and its gradients as matrix products, whose columns are the pixels of the whole batch.
// Small maps then fill the lanes, and the weight is read where it lies. T is float or double.
#pragma once

#include "contracts/convolution/convolution.h"
#include "cpu/vector.h"

namespace x::X_ISA::unfolded {

/// `bias` may be null.
template <class T> void forward(const Layer& layer, T* output, const T* input, const T* weight, const T* bias);
template <class T> void inputGradient(const Layer& layer, T* result, const T* gradient, const T* weight);
template <class T> void weightGradient(const Layer& layer, T* result, const T* gradient, const T* input);

} // namespace x::X_ISA::unfolded
