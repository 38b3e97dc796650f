import type { Tensor } from "@x/core";
import { checkRange, inFullPrecision } from "@x/core/internal";
import { safePower } from "../elementwise/safe-math.js";
import { type ClassLossOptions, HardTargets, overScores, readClassLossOptions } from "./class-targets.js";

/** The options of `focalLoss`. */
export interface FocalLossOptions extends ClassLossOptions {
  /** How strongly easy examples are played down; 0 gives the cross entropy. Default 2. */
  gamma?: number;
}

/** The defaults of the options that only the focal loss has. */
export const FOCAL_DEFAULTS = { gamma: 2 };

// Below this, 1 − p is as good as 0, and the slope of its power could overflow float32.
const NEGLIGIBLE = 1e-30;

/** miss^γ · loss, with a gradient of 0 where nothing is missed. */
export function playDown(loss: Tensor, miss: Tensor, gamma: number): Tensor {
  return safePower(miss, gamma, NEGLIGIBLE).mul(loss);
}

/** (1 − p)^γ · ℓ, for the cross entropy ℓ = −ln p. */
export function focus(crossEntropy: Tensor, gamma: number): Tensor {
  if (gamma === 0) return crossEntropy;
  return inFullPrecision(crossEntropy, (loss) => playDown(loss, loss.neg().expm1().neg(), gamma));
}

/** −w_y (1 − p_y)^γ ln p_y, for scores of [N, K, …] with the softmax p, and int64 classes y of [N, …]. */
export function focalLoss(input: Tensor, target: Tensor, options?: FocalLossOptions): Tensor {
  const op = "focalLoss";
  const [settings, { gamma }] = readClassLossOptions(op, options, FOCAL_DEFAULTS);
  checkRange(op, "gamma", gamma, 0);
  return overScores(op, input, (scores) => {
    const targets = new HardTargets(op, scores, target, settings);
    return targets.reduce(targets.weigh(focus(targets.pick(scores.logSoftmax(1)).neg(), gamma)));
  });
}
