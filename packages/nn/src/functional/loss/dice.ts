import type { Tensor } from "@x/core";
import { checkPositive, checkRange, readOptions } from "@x/core/internal";
import { checkShapeIs } from "../../checks.js";
import { classWeights, overScores } from "./class-targets.js";

/** The options of `diceLoss`. */
export interface DiceLossOptions {
  /** One factor for each class. Default: 1 for all. */
  weight?: Tensor | null;
  /** Above 1 favours recall, and below 1 precision. Default 1. */
  gamma?: number;
  /** Keeps an absent class from dividing by 0. Default 1e-8. */
  eps?: number;
}

/** The defaults of `DiceLossOptions`. */
export const DICE_DEFAULTS = { weight: null, gamma: 1, eps: 1e-8 } as const;

/**
 * 1 − (1 + 1/γ) Σ w_k D_k / Σ w_k, for probabilities x and t of [N, K, …].
 * D_k = (γ Σxt + ε) / (Σ(x + γt) + ε), summed over all but the classes.
 */
export function diceLoss(input: Tensor, target: Tensor, options?: DiceLossOptions): Tensor {
  const op = "diceLoss";
  const { weight, gamma, eps } = readOptions(op, options, DICE_DEFAULTS);
  checkPositive(op, "gamma", gamma);
  checkRange(op, "eps", eps, 0);
  return overScores(op, input, (probabilities) => {
    checkShapeIs(op, "the target", target, input.shape);
    const dims = [...input.shape.keys()].toSpliced(1, 1);
    const overlap = probabilities.mul(target).sum(dims).mul(gamma).add(eps);
    const dice = overlap.div(probabilities.add(target, { alpha: gamma }).sum(dims).add(eps));
    const weights = classWeights(op, probabilities, weight);
    const mean = weights ? dice.mul(weights).sum().div(weights.sum()) : dice.mean();
    return mean.mul(-(1 + 1 / gamma)).add(1);
  });
}
