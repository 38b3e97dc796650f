// Regression of a property of the target's distribution: the mean of counts, or a quantile.
import type { Tensor } from "@x/core";
import { checkFinite, checkFloating, checkRange, checkTensor, inFullPrecision } from "@x/core/internal";
import { optionReader } from "../../options.js";
import { checkReduction, type ReductionOptions, reduceLoss } from "./reduction.js";
import { difference, warnIfBroadcast } from "./regression-losses.js";

/** The options of `poissonRegressionLoss`. */
export interface PoissonRegressionLossOptions extends ReductionOptions {
  /** The least prediction whose logarithm is taken. Default 1e-8. */
  eps?: number;
}

/** The options of `quantileRegressionLoss`. */
export interface QuantileRegressionLossOptions extends ReductionOptions {
  /** The quantile to predict, from 0 to 1. Default 0.5. */
  q?: number;
}

/** The readers that each loss shares with its module. */
export const read = {
  poisson: optionReader<PoissonRegressionLossOptions>({ eps: 1e-8, reduction: "mean" }, (op, { eps, reduction }) => {
    checkReduction(op, reduction);
    checkFinite(op, "eps", eps, 0);
  }),
  quantile: optionReader<QuantileRegressionLossOptions>({ q: 0.5, reduction: "mean" }, (op, { q, reduction }) => {
    checkReduction(op, reduction);
    checkRange(op, "q", q, 0, 1);
  }),
};

/** p − t · ln max(p, eps), for predicted rates p and counts t (arXiv:2307.02694). */
export function poissonRegressionLoss(input: Tensor, target: Tensor, options?: PoissonRegressionLossOptions): Tensor {
  const op = "poissonRegressionLoss";
  const { eps, reduction } = read.poisson(op, options);
  checkTensor(op, target, "the target");
  return inFullPrecision(checkFloating(op, input), (rate) => {
    const loss = rate.sub(target.mul(rate.clamp({ min: eps }).log()));
    warnIfBroadcast(op, input, target, loss);
    return reduceLoss(op, loss, reduction);
  });
}

/** q · (t − p) for a prediction p below the target t, and (1 − q) · (p − t) for one above it (arXiv:2307.02694). */
export function quantileRegressionLoss(input: Tensor, target: Tensor, options?: QuantileRegressionLossOptions): Tensor {
  const op = "quantileRegressionLoss";
  const { q, reduction } = read.quantile(op, options);
  return inFullPrecision(difference(op, input, target), (error) => {
    const shortfall = error.neg().clamp({ min: 0 });
    const excess = error.clamp({ min: 0 });
    return reduceLoss(op, shortfall.mul(q).add(excess, { alpha: 1 - q }), reduction);
  });
}
