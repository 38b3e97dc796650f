import type { Tensor } from "@x/core";
import { checkNumber, checkTensor } from "@x/core/internal";
import { checkShapeIs } from "../../checks.js";
import { crossEntropy } from "./class-losses.js";
import {
  type ClassLossOptions,
  classIndices,
  HardTargets,
  overScores,
  readClassLossOptions,
  sumOverClasses,
} from "./class-targets.js";
import { reduceLoss } from "./reduction.js";

/** The options of `polyLoss`. */
export interface PolyLossOptions extends ClassLossOptions {
  /** The factor ε on the first polynomial term. Default 2. */
  eps?: number;
}

/** The options of `complementCrossEntropy`. */
export interface ComplementCrossEntropyOptions extends ClassLossOptions {
  /** The factor γ on the entropy of the wrong classes. Default −1, which evens them out. */
  gamma?: number;
}

/** The defaults of the options that only the poly loss has. */
export const POLY_DEFAULTS = { eps: 2 };

/** The defaults of the options that only the complement cross entropy has. */
export const COMPLEMENT_DEFAULTS = { gamma: -1 };

function weightedLogProbabilities(op: string, scores: Tensor, target: Tensor): Tensor {
  return scores.logSoftmax(1).mul(checkShapeIs(op, "the target", target, scores.shape));
}

/** −Σ_k w_k t_k ln p_k, for scores of [N, K, …] with the softmax p, and a target t of the same shape. */
export function multilabelCrossEntropy(input: Tensor, target: Tensor, options?: ClassLossOptions): Tensor {
  const op = "multilabelCrossEntropy";
  const [settings] = readClassLossOptions(op, options, {});
  return overScores(op, input, (scores) => {
    const terms = weightedLogProbabilities(op, scores, target);
    return reduceLoss(op, sumOverClasses(op, terms, settings).neg(), settings.reduction);
  });
}

/**
 * w_y (−ln p_y + ε (1 − p_y)), for scores of [N, K, …] with the softmax p, and int64 classes y of [N, …].
 * A target t shaped like the scores gives Σ_k w_k (−t_k ln p_k + ε (1 − p_k^t_k)).
 */
export function polyLoss(input: Tensor, target: Tensor, options?: PolyLossOptions): Tensor {
  const op = "polyLoss";
  const [settings, { eps }] = readClassLossOptions(op, options, POLY_DEFAULTS);
  checkNumber(op, "eps", eps);
  const poly = (logProbability: Tensor): Tensor => logProbability.expm1().mul(-eps).sub(logProbability);
  return overScores(op, input, (scores) => {
    if (checkTensor(op, target, "the target").ndim === scores.ndim) {
      const terms = poly(weightedLogProbabilities(op, scores, target));
      return reduceLoss(op, sumOverClasses(op, terms, settings), settings.reduction);
    }
    const targets = new HardTargets(op, scores, target, settings);
    return targets.reduce(targets.weigh(poly(targets.pick(scores.logSoftmax(1)))));
  });
}

/**
 * The cross entropy plus γ times −Σ_{k≠y} w_k q_k ln q_k / (K − 1), where q is the softmax of the scores other than
 * that of the class y. The scores are [N, K, …], and the classes int64 [N, …].
 */
export function complementCrossEntropy(input: Tensor, target: Tensor, options?: ComplementCrossEntropyOptions): Tensor {
  const op = "complementCrossEntropy";
  const [settings, { gamma }] = readClassLossOptions(op, options, COMPLEMENT_DEFAULTS);
  checkNumber(op, "gamma", gamma);
  return overScores(op, input, (scores) => {
    const classCount = scores.shape[1];
    if (classCount < 2) throw new RangeError(`${op}: expected at least 2 classes, got ${classCount}`);
    const targets = new HardTargets(op, scores, target, settings);
    const logShares = scores.maskedFill(classIndices(scores).eq(targets.classes), -Infinity).logSoftmax(1);
    // q ln q tends to 0 with q, and taking q as 1 gives that value without a NaN.
    const finite = logShares.maskedFill(logShares.eq(-Infinity), 0);
    const entropy = sumOverClasses(op, finite.exp().mul(finite), settings).div(1 - classCount);
    return crossEntropy(scores, target, settings).add(targets.reduce(entropy), { alpha: gamma });
  });
}
