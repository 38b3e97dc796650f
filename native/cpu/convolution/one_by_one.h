// A 1×1 convolution, as one matrix product for each image and group.
#pragma once

#include "cpu/convolution/window_plan.h"

namespace x::X_ISA {

bool suitsOneByOne(const Window& window);

/// `bias` may be null.
template <class T>
void convolveOneByOne(int64_t plane, const Workload& work, T* output, const T* input, const T* weight, const T* bias);

} // namespace x::X_ISA
