import type { Tensor } from "@x/core";
import { linear as affine, checkTensor, readOptions } from "@x/core/internal";

/** input · weightᵀ + bias over the last dimension, for a weight of [outputs, inputs]. */
export function linear(input: Tensor, weight: Tensor, options?: { bias?: Tensor | null }): Tensor {
  const { bias } = readOptions("linear", options, { bias: null });
  return affine(input, checkTensor("linear", weight, "the weight"), bias);
}
