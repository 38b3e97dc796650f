import type { Tensor } from "../../tensor/tensor.js";

/** What follows standardising, and what guards its division. The tensors have the dtype of the input. */
export interface Affine {
  weight: Tensor | null;
  bias: Tensor | null;
  eps: number;
}

/** input · weight + bias, where either may be absent. */
export function scaleAndShift(input: Tensor, weight: Tensor | null, bias: Tensor | null): Tensor {
  if (weight) return bias ? bias.addcmul(input, weight) : input.mul(weight);
  return bias ? input.add(bias) : input;
}

/** A vector with one value for each channel, shaped to broadcast over `like`, which is [batch, channels, …]. */
export function perChannel(values: Tensor, like: Tensor): Tensor {
  return values.reshape(like.shape.slice(1).map((_, dim) => (dim === 0 ? values.numel() : 1)));
}
