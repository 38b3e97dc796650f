// Regression losses that large errors, or values over many orders of magnitude, do not dominate.

import { type Tensor, where } from "@x/core";
import {
  apply,
  checkPositive,
  checkRange,
  checkTensor,
  defineOp,
  inFullPrecision,
  readOptions,
} from "@x/core/internal";
import { optionReader } from "../../options.js";
import { checkReduction, type ReductionOptions, reduceLoss } from "./reduction.js";
import {
  difference,
  mseLoss,
  read as regression,
  type SmoothL1LossOptions,
  smoothL1Loss,
} from "./regression-losses.js";

/** The options of `logCoshLoss`. */
export interface LogCoshLossOptions extends ReductionOptions {
  /** The error around which the loss turns from quadratic to linear. Default 1. */
  scale?: number;
}

/** The options of `generalRobustRegressionLoss` and `GeneralRobustRegressionLoss`. */
export interface RobustRegressionOptions extends LogCoshLossOptions {
  /** The shape α: 2 is quadratic, 1 nearly linear, 0 logarithmic, and below 0 bounded. Default 2. */
  alpha?: number;
  /** A cap on the loss of each element. Default: none. */
  max?: number | null;
}

/** The readers that each loss shares with its module. */
export const read = {
  plain: optionReader<ReductionOptions>({ reduction: "mean" }, (op, { reduction }) => checkReduction(op, reduction)),
  robust: optionReader<RobustRegressionOptions>(
    { alpha: 2, scale: 1, max: null, reduction: "mean" },
    (op, { alpha, scale, max, reduction }) => {
      checkRange(op, "alpha", alpha, -Infinity);
      checkPositive(op, "scale", scale);
      if (max !== null) checkRange(op, "max", max, 0);
      checkReduction(op, reduction);
    },
  ),
};

function operands(op: string, prediction: Tensor, target: Tensor): [prediction: Tensor, target: Tensor] {
  return [checkTensor(op, prediction, "the prediction"), checkTensor(op, target, "the target")];
}

/** (asinh p − asinh t)²: like `msleLoss`, but for values of either sign. */
export function asinhMseLoss(prediction: Tensor, target: Tensor, options?: ReductionOptions): Tensor {
  const [p, t] = operands("asinhMseLoss", prediction, target);
  return mseLoss(p.asinh(), t.asinh(), read.plain("asinhMseLoss", options));
}

/** (ln(1 + p) − ln(1 + t))², for values that are not negative. */
export function msleLoss(prediction: Tensor, target: Tensor, options?: ReductionOptions): Tensor {
  const [p, t] = operands("msleLoss", prediction, target);
  return mseLoss(p.log1p(), t.log1p(), read.plain("msleLoss", options));
}

/** The smooth L1 loss between asinh p and asinh t. */
export function asinhSmoothL1Loss(prediction: Tensor, target: Tensor, options?: SmoothL1LossOptions): Tensor {
  const [p, t] = operands("asinhSmoothL1Loss", prediction, target);
  return smoothL1Loss(p.asinh(), t.asinh(), regression.smoothL1("asinhSmoothL1Loss", options));
}

const logCoshOp = defineOp<[input: Tensor]>({
  name: "logCosh",
  decompose([input]) {
    const size = input.abs();
    // The first form would overflow far from 0, and the second would cancel near it.
    const near = size.mul(0.5).sinh().square_().mul_(2).log1p_();
    return [where(size.lt(1), near, size.mul(-2).exp_().log1p_().add_(size).sub_(Math.LN2))];
  },
  saves: () => ({ inputs: [true] }),
  gradient: ([grad], { inputs: [input] }) => [grad.mul(input.tanh())],
});

/** ln cosh((p − t) / scale), which is finite for every finite error. */
export function logCoshLoss(prediction: Tensor, target: Tensor, options?: LogCoshLossOptions): Tensor {
  const op = "logCoshLoss";
  const { scale, reduction } = readOptions(op, options, { scale: 1, reduction: "mean" });
  checkPositive(op, "scale", scale);
  return inFullPrecision(difference(op, prediction, target), (error) =>
    reduceLoss(op, apply(logCoshOp, [error.div(scale)])[0], reduction),
  );
}

function robustShape(squared: Tensor, alpha: number): Tensor {
  if (alpha === 2) return squared.mul(0.5);
  if (alpha === 0) return squared.mul(0.5).log1p();
  if (alpha === Infinity) return squared.mul(0.5).expm1();
  if (alpha === -Infinity) return squared.mul(-0.5).expm1().neg();
  const b = Math.abs(alpha - 2);
  const logarithm = squared.div(b).log1p();
  return logarithm
    .mul(alpha / 2)
    .expm1()
    .mul(b / alpha);
}

/**
 * (b/α) ((z/b + 1)^(α/2) − 1), with z = ((p − t) / scale)² and b = |α − 2|, and its limits at α = 0, 2 and ±∞.
 *
 * Barron, "A General and Adaptive Robust Loss Function" (arXiv:1701.03077).
 */
export function generalRobustRegressionLoss(
  prediction: Tensor,
  target: Tensor,
  options?: RobustRegressionOptions,
): Tensor {
  const op = "generalRobustRegressionLoss";
  const { alpha, scale, max, reduction } = read.robust(op, options);
  return inFullPrecision(difference(op, prediction, target), (error) => {
    const squared = error.div(scale).square();
    if (max === null) return reduceLoss(op, robustShape(squared, alpha), reduction);
    // Capped elements are set aside first: one that overflowed would turn its zero gradient into NaN.
    const capped = robustShape(squared.detach(), alpha).gt(max);
    return reduceLoss(op, robustShape(squared.maskedFill(capped, 0), alpha).maskedFill(capped, max), reduction);
  });
}
