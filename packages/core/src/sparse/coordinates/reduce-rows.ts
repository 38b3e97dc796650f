import { accumulatorType } from "../../device/dtype.js";
import { kernel } from "../../dispatch/kernel.js";
import { record } from "../../dispatch/record.js";
import { denseOperand } from "../../ops/product/gemm.js";
import { allocateLike, type Tensor } from "../../tensor/tensor.js";
import { timesDense } from "../matrix/dense-product.js";
import type { Pattern, PatternArguments } from "../matrix/pattern.js";

/** The ways to turn several rows of features into one. */
export const REDUCTIONS = ["sum", "mean", "max"] as const;

/** How several rows of features become one. */
export type SparseReduction = (typeof REDUCTIONS)[number];

const maxKernel = kernel<[winners: Tensor, ...PatternArguments, features: Tensor]>("sparseMax");

function largest(op: string, groups: Pattern, features: Tensor): Tensor {
  const [sites, channels] = features.shape;
  const output = allocateLike(features, [groups.rows, channels], accumulatorType(features.dtype));
  const winners = allocateLike(features, output.shape, "int32");
  maxKernel(output, winners, ...groups.arguments, denseOperand(features));
  return record(output.to(features.dtype), {
    name: op,
    inputs: [features],
    saved: [winners],
    backward(grad) {
      // An empty group names the row after the last, whose gradient is dropped.
      const sums = allocateLike(output, [sites + 1, channels]).zero_();
      return [sums.scatterAdd_(0, winners, grad.to(sums.dtype)).narrow(0, 0, sites)];
    },
  });
}

/**
 * For each row of `groups`, reduces the rows of `features` that it lists, with gradients. An empty group gives zeros.
 * A mean divides by `divisor`, which by default is the size of each group.
 */
export function reduceRows(
  op: string,
  reduction: SparseReduction,
  groups: Pattern,
  features: Tensor,
  divisor?: number,
): Tensor {
  if (reduction === "max") return largest(op, groups, features);
  if (reduction === "sum") return timesDense(op, groups, null, features);
  const sums = timesDense(op, groups, null, features.to(accumulatorType(features.dtype)));
  return sums.div(divisor ?? groups.rowLengths().clamp({ min: 1 }).unsqueeze(1)).to(features.dtype);
}
