// The arithmetic of moving averages that Adam's relatives share.
import type { Tensor } from "@x/core";
import { checkRange, describe } from "@x/core/internal";
import type { DescentOptions } from "../descent-options.js";
import type { ParameterState } from "../optimizer.js";

/** The options of an optimizer that averages the gradient and its square. `lr` is 0.001 and `weightDecay` 0, unless it says otherwise. */
export interface MomentOptions<Betas extends readonly number[] = readonly [number, number]> extends DescentOptions {
  /** The decay of each moving average. Default [0.9, 0.999]. */
  betas?: Betas;
  /** Added to the denominator. Default 1e-8. */
  eps?: number;
}

/** The option of the optimizers that have a variant like AMSGrad. */
export interface AmsgradOptions {
  /** Divides by the largest average square so far. Default false. */
  amsgrad?: boolean;
}

/** What such an optimizer remembers of a parameter. */
export interface MomentState extends ParameterState {
  /** The moving average of the gradient. */
  expAvg: Tensor;
  /** The moving average of a square, which is usually the gradient's. */
  expAvgSq: Tensor;
  /** The largest `expAvgSq` so far. Present with `amsgrad`. */
  maxExpAvgSq?: Tensor;
}

/** The options of any such optimizer, with their defaults filled in. */
export type MomentSettings = Required<MomentOptions<readonly number[]>> & AmsgradOptions;

/** The defaults of `MomentOptions`. */
export const MOMENT_DEFAULTS: Required<MomentOptions> = {
  lr: 1e-3,
  betas: [0.9, 0.999],
  eps: 1e-8,
  weightDecay: 0,
  maximize: false,
};

/** Throws unless the shared options make sense, with `count` betas. */
export function checkMomentOptions(op: string, { betas, eps, weightDecay }: MomentSettings, count: 2 | 3 = 2): void {
  checkRange(op, "eps", eps, 0);
  checkRange(op, "weightDecay", weightDecay, 0);
  const isDecay = (beta: unknown): boolean => typeof beta === "number" && beta >= 0 && beta < 1;
  if (Array.isArray(betas) && betas.length === count && Array.from(betas).every(isDecay)) return;
  const got = Array.isArray(betas) ? `[${betas.map(describe).join(", ")}]` : describe(betas);
  throw new RangeError(`${op}: betas must be ${count === 2 ? "two" : "three"} numbers in [0, 1), got ${got}`);
}

/** The tensors of a `MomentState`. */
export function momentNames({ amsgrad }: AmsgradOptions): string[] {
  return amsgrad ? ["expAvg", "expAvgSq", "maxExpAvgSq"] : ["expAvg", "expAvgSq"];
}

/** average ← β · average + (1 − β) · value */
export function average_(average: Tensor, value: Tensor, beta: number): Tensor {
  return average.lerp_(value, 1 - beta);
}

/** average ← β · average + (1 − β) · value² */
export function averageSquare_(average: Tensor, value: Tensor, beta: number): Tensor {
  return average.mul_(beta).addcmul_(value, value, { value: 1 - beta });
}

/** Adds a gradient to Adam's two averages. */
export function updateMoments(state: MomentState, gradient: Tensor, { betas }: MomentSettings): void {
  average_(state.expAvg, gradient, betas[0]);
  averageSquare_(state.expAvgSq, gradient, betas[1]);
}

/** A copy of an average without the bias that its start at 0 leaves after `step` steps. */
export function unbiased(average: Tensor, beta: number, step: number): Tensor {
  return average.div(1 - beta ** step);
}

/** √v̂ + ε, where v decays by `beta`. With `amsgrad`, v is the running maximum, which this call updates. */
export function denominator(state: MomentState, options: MomentSettings, beta: number = options.betas[1]): Tensor {
  const largest = options.amsgrad ? state.maxExpAvgSq : undefined;
  const square = largest?.copy_(largest.maximum(state.expAvgSq)) ?? state.expAvgSq;
  return unbiased(square, beta, state.step).sqrt().add_(options.eps);
}

/** m̂ / (√v̂ + ε), which is the direction of Adam's step. */
export function adamDirection(state: MomentState, options: MomentSettings): Tensor {
  return unbiased(state.expAvg, options.betas[0], state.step).div_(denominator(state, options));
}

/** RAdam's factor on an adaptive step. It is null while the average of squares spans at most `shortest` steps. */
export function rectification(beta: number, step: number, shortest: number): number | null {
  const limit = 2 / (1 - beta) - 1;
  const length = limit - (2 * step * beta ** step) / (1 - beta ** step);
  if (length <= shortest) return null;
  return Math.sqrt(((length - 4) * (length - 2) * limit) / ((limit - 4) * (limit - 2) * length));
}
