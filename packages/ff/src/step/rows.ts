// Rows come in groups of equal size: positive then negative, or one group a class. What is the same in every group is
// kept once, and so multiplied once: a matrix with fewer rows than the batch stands for itself repeated.
import { cat, type Tensor } from "@x/core";
import { readingWaits } from "@x/core/internal";

/** How a layer scales each input row: to length 1, or to a root mean square of 1. */
export type Normalization = "l2" | "rms";

/** What a row of length `norm` and `width` elements is divided by. */
export function rowDivisor(norm: Tensor, width: number, normalization: Normalization): Tensor {
  const divisor = norm.add(1e-4);
  return normalization === "rms" ? divisor.div(Math.sqrt(width)) : divisor;
}

/** Scales each row of `x`, with gradients. */
export function normalizeRows(x: Tensor, normalization: Normalization): Tensor {
  return x.div(rowDivisor(x.norm({ dim: -1, keepdim: true }), x.shape[x.ndim - 1], normalization));
}

/** Whether two tensors are found to be equal. On a GPU, finding out would cost a wait, so only one tensor twice is. */
export function areKnownEqual(left: Tensor, right: Tensor): boolean {
  return left === right || (!readingWaits(left) && left.equal(right));
}

/** Positive rows above negative ones, or one copy of them if they are the same. */
export function stackRows(positive: Tensor, negative: Tensor): Tensor {
  return areKnownEqual(positive, negative) ? positive.detach() : cat([positive.detach(), negative.detach()]);
}
