// A 3×3 convolution and its gradients as 36 matrix products over the tiles of all the images, with channels in the
// lanes. The transforms would spread an infinity or a NaN over a whole tile, so each pass returns whether its result is
// finite, and the caller otherwise computes it another way.
#pragma once

#include "contracts/convolution/convolution.h"
#include "cpu/vector.h"

namespace x::X_ISA::winograd {

/// Whether it applies to the layer, and is the fastest way.
bool suits(const Layer& layer);

/// `bias` may be null.
[[nodiscard]] bool forward(const Layer& layer, float* output, const float* input, const float* weight,
                           const float* bias);
[[nodiscard]] bool inputGradient(const Layer& layer, float* result, const float* gradient, const float* weight);
[[nodiscard]] bool weightGradient(const Layer& layer, float* result, const float* gradient, const float* input);

} // namespace x::X_ISA::winograd
