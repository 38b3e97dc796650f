// Indicators give the size against which a relative loss measures an error.
import type { Tensor } from "@x/core";
import { checkNumber, checkTensor, readOptions } from "@x/core/internal";
import { safePower } from "../elementwise/safe-math.js";

/** The options of `momentMeanIndicator` and `MomentMeanIndicator`. */
export interface MomentMeanOptions {
  /** The order, which cannot be 0. Default 1. */
  k?: number;
}

function magnitudes(op: string, prediction: Tensor, target: Tensor): [prediction: Tensor, target: Tensor] {
  return [checkTensor(op, prediction, "the prediction").abs(), checkTensor(op, target, "the target").abs()];
}

/** (|p| + |t|) / 2. */
export function arithmeticalMeanIndicator(prediction: Tensor, target: Tensor): Tensor {
  const [a, b] = magnitudes("arithmeticalMeanIndicator", prediction, target);
  return a.add(b).mul(0.5);
}

/** |t|. */
export function classicalRelativeIndicator(_prediction: Tensor, target: Tensor): Tensor {
  return checkTensor("classicalRelativeIndicator", target, "the target").abs();
}

/** |p|. */
export function reversedRelativeIndicator(prediction: Tensor, _target: Tensor): Tensor {
  return checkTensor("reversedRelativeIndicator", prediction, "the prediction").abs();
}

/** √(|p| |t|). Where that is 0, so is the gradient. */
export function geometricMeanIndicator(prediction: Tensor, target: Tensor): Tensor {
  const [a, b] = magnitudes("geometricMeanIndicator", prediction, target);
  return safePower(a, 0.5).mul(safePower(b, 0.5));
}

/** max(|p|, |t|). */
export function maximumMeanIndicator(prediction: Tensor, target: Tensor): Tensor {
  const [a, b] = magnitudes("maximumMeanIndicator", prediction, target);
  return a.maximum(b);
}

/** min(|p|, |t|). */
export function minimumMeanIndicator(prediction: Tensor, target: Tensor): Tensor {
  const [a, b] = magnitudes("minimumMeanIndicator", prediction, target);
  return a.minimum(b);
}

/** The checked options of `momentMeanIndicator`. */
export function readMomentMeanOptions(op: string, options?: MomentMeanOptions): Required<MomentMeanOptions> {
  const { k } = readOptions(op, options, { k: 1 });
  if (Number.isFinite(checkNumber(op, "k", k)) && k !== 0) return { k };
  throw new RangeError(`${op}: k must be finite and not 0, got ${k}`);
}

/** ((|p|^k + |t|^k) / 2)^(1/k). Where that is 0, so is the gradient. */
export function momentMeanIndicator(prediction: Tensor, target: Tensor, options?: MomentMeanOptions): Tensor {
  const op = "momentMeanIndicator";
  const { k } = readMomentMeanOptions(op, options);
  const [a, b] = magnitudes(op, prediction, target);
  // The mean scales with its arguments, so taking out the one that dominates keeps the powers from overflowing.
  const scale = (k > 0 ? a.maximum(b) : a.minimum(b)).detach().div(1);
  const divisor = scale.maskedFill(scale.eq(0), Infinity);
  const mean = safePower(a.div(divisor), k)
    .add(safePower(b.div(divisor), k))
    .mul(0.5);
  return safePower(mean, 1 / k).mul(scale);
}
