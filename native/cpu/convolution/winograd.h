// Winograd's F(2×2, 3×3) (Lavin and Gray, 2016): 16 multiplications for four outputs, in place of 36. Its constants are
// 1 and 1/2, so it is about as accurate as the direct sum.
#pragma once

#include "cpu/convolution/staging.h"

namespace x::X_ISA {

/// Whether it applies to a convolution with these channels and filters in each group, and is the faster way.
bool suitsWinograd(const Window& window, int64_t images, int64_t channels, int64_t filters);

/// As `Convolution::forward`.
void convolveWinograd(const Window& window, const Workload& work, float* output, const float* input,
                      const float* weight, const float* bias);

} // namespace x::X_ISA
