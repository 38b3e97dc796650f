import { accumulatorType } from "../../device/dtype.js";
import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp } from "../../dispatch/op.js";
import { dense, fillWidened } from "../../dispatch/operands.js";
import { filledLike } from "../../ops/creation/fill.js";
import type { Tensor } from "../../tensor/tensor.js";
import { timesDense } from "../matrix/dense-product.js";
import type { Pattern } from "../matrix/pattern.js";
import { PATTERN } from "../matrix/pattern.js";

/** The ways to turn several rows of features into one. */
export const REDUCTIONS = ["sum", "mean", "max"] as const;

/** How several rows of features become one. */
export type SparseReduction = (typeof REDUCTIONS)[number];

const maxKernel = declareKernel("sparseMax", "out: out", "winners: out", ...PATTERN, "features: tensor");

const maxOp = defineOp<[features: Tensor], Pattern>({
  name: "sparseMax",
  infer([features], groups) {
    const shape = [groups.rows, features.shape[1]];
    return [
      { shape, dtype: features.dtype },
      { shape, dtype: "int32" },
    ];
  },
  run: ([out, winners], [features], groups) =>
    fillWidened(out, (wide) => maxKernel(wide, winners, ...groups.arguments, dense(features))),
  saves: () => ({ outputs: [false, true] }),
  gradient([grad], { outputs: [, winners], edges: [{ shape }] }) {
    const [sites, channels] = shape;
    const wide = grad.to(accumulatorType(grad.dtype));
    // An empty group names the row after the last, whose gradient is dropped.
    return [
      filledLike(wide, 0, [sites + 1, channels])
        .scatterAdd_(0, winners, wide)
        .narrow(0, 0, sites),
    ];
  },
});

/**
 * For each row of `groups`, reduces the rows of `features` that it lists, with gradients. An empty group gives zeros.
 * A mean divides by `divisor`, which by default is the size of each group.
 */
export function reduceRows(reduction: SparseReduction, groups: Pattern, features: Tensor, divisor?: number): Tensor {
  if (reduction === "max") return apply(maxOp, [features], groups)[0];
  if (reduction === "sum") return timesDense(groups, null, features);
  const sums = timesDense(groups, null, features.to(accumulatorType(features.dtype)));
  return sums.div(divisor ?? groups.rowLengths().clamp({ min: 1 }).unsqueeze(1)).to(features.dtype);
}
