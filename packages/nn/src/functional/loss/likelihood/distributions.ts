// The negative log-likelihood of a target under a predicted distribution.

import { type Tensor, where } from "@x/core";
import {
  checkFloating,
  checkRange,
  checkTensor,
  filledLike,
  inFullPrecision,
  requireAll,
  sameShape,
} from "@x/core/internal";
import { checkBroadcastsTo, checkRank } from "../../../checks.js";
import { optionReader } from "../../../options.js";
import { raisedTo } from "../../product/similarity.js";
import { checkWeightedLoss, type ReductionOptions, reduceLoss } from "../reduction.js";
import { difference } from "../regression-losses.js";

/** The options of `gaussianNllLoss`. */
export interface GaussianNLLOptions extends ReductionOptions {
  /** Adds the constant ln(2π) / 2. Default false. */
  full?: boolean;
  /** The smallest variance. Default 1e-6. */
  eps?: number;
}

/** The options of `poissonNllLoss`. */
export interface PoissonNLLOptions extends ReductionOptions {
  /** Whether the input is the logarithm of the rate, rather than the rate. Default true. */
  logInput?: boolean;
  /** Adds Stirling's approximation of ln(target!) for targets above 1. Default false. */
  full?: boolean;
  /** Added to a rate before its logarithm is taken. Default 1e-8. */
  eps?: number;
}

/** The readers that each loss shares with its module. */
export const read = {
  gaussian: optionReader<GaussianNLLOptions>({ reduction: "mean", full: false, eps: 1e-6 }, checkWeightedLoss),
  poisson: optionReader<PoissonNLLOptions>(
    { reduction: "mean", logInput: true, full: false, eps: 1e-8 },
    checkWeightedLoss,
  ),
};

const HALF_LOG_TWO_PI = Math.log(2 * Math.PI) / 2;

function readVariance(op: string, given: Tensor | number, mean: Tensor): Tensor {
  if (typeof given === "number") return filledLike(mean, checkRange(op, "the variance", given, 0), []);
  const name = "the variance";
  requireAll(checkTensor(op, given, name).lt(0).logicalNot(), `${op}: ${name} cannot be negative`);
  const lacksLast = mean.ndim > 0 && sameShape(given.shape, mean.shape.slice(0, -1));
  const variance = checkRank(op, name, lacksLast ? given.unsqueeze(-1) : given, mean.ndim);
  return checkBroadcastsTo(op, name, variance, mean.shape).to(mean.dtype);
}

/**
 * (ln v + (input − target)² / v) / 2. The variance v is a number, or has the input's shape: whole, without its last
 * dimension, or with sizes of 1.
 */
export function gaussianNllLoss(
  input: Tensor,
  target: Tensor,
  variance: Tensor | number,
  options?: GaussianNLLOptions,
): Tensor {
  const op = "gaussianNllLoss";
  const { reduction, full, eps } = read.gaussian(op, options);
  return inFullPrecision(checkFloating(op, input), (mean) => {
    const spread = raisedTo(readVariance(op, variance, mean), eps);
    const loss = difference(op, mean, target).square().div(spread).add(spread.log()).div(2);
    return reduceLoss(op, full ? loss.add(HALF_LOG_TWO_PI) : loss, reduction);
  });
}

/** rate − target · ln rate. */
export function poissonNllLoss(input: Tensor, target: Tensor, options?: PoissonNLLOptions): Tensor {
  const op = "poissonNllLoss";
  const { reduction, logInput, full, eps } = read.poisson(op, options);
  return inFullPrecision(checkFloating(op, input), (x) => {
    const counts = checkTensor(op, target, "the target").to(x.dtype);
    const loss = logInput ? x.exp().sub(counts.mul(x)) : x.sub(counts.mul(x.add(eps).log()));
    if (!full) return reduceLoss(op, loss, reduction);
    const isSmall = counts.le(1);
    const large = counts.maskedFill(isSmall, 1);
    const stirling = large.add(0.5).mul(large.log()).sub(large).add(HALF_LOG_TWO_PI);
    return reduceLoss(op, loss.add(where(isSmall, 0, stirling)), reduction);
  });
}
