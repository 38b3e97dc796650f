// Convolution with one channel for each filter. It has so little arithmetic that staging would double its time, so
// it reads the images where they lie, and masks the padding.
#pragma once

#include "cpu/convolution/window_plan.h"

namespace x::X_ISA {

/// Whether `convolveDepthwise` has a loop for this window.
bool suitsDepthwise(const Window& window);

/// `bias` may be null.
void convolveDepthwise(const Window& window, int64_t images, int64_t channels, float* output, const float* input,
                       const float* weight, const float* bias);

} // namespace x::X_ISA
