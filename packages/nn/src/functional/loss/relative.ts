import type { Tensor } from "@x/core";
import { checkRange, checkTensor, readOptions } from "@x/core/internal";
import { checkShapeIs } from "../../checks.js";
import { arithmeticalMeanIndicator } from "./indicators.js";
import { type ReductionOptions, reduceLoss } from "./reduction.js";

/** The options of the relative errors. */
export interface RelativeErrorOptions {
  /** The smallest divisor. Default 1e-8. */
  eps?: number;
}

/** The options of `relativeLoss`. */
export interface RelativeLossOptions extends RelativeErrorOptions, ReductionOptions {}

const ERROR_DEFAULTS = { eps: 1e-8 };

/** The defaults of `RelativeLossOptions`. */
export const RELATIVE_DEFAULTS = { ...ERROR_DEFAULTS, reduction: "mean" } as const;

function relativeTo(op: string, error: Tensor, size: Tensor, eps: number): Tensor {
  return error.div(size.clamp({ min: checkRange(op, "eps", eps, 0) }));
}

function distance(op: string, prediction: Tensor, target: Tensor): Tensor {
  return checkTensor(op, target, "the target")
    .sub(checkTensor(op, prediction, "the prediction"))
    .abs();
}

/** |t − p| for each element. */
export function absoluteError(prediction: Tensor, target: Tensor): Tensor {
  return distance("absoluteError", prediction, target);
}

/** |t − p| / max(|t|, eps) for each element. */
export function absoluteRelativeError(prediction: Tensor, target: Tensor, options?: RelativeErrorOptions): Tensor {
  const op = "absoluteRelativeError";
  const { eps } = readOptions(op, options, ERROR_DEFAULTS);
  return relativeTo(op, distance(op, prediction, target), target.abs(), eps);
}

/** |t − p| / max((|t| + |p|) / 2, eps) for each element. */
export function symmetricAbsoluteRelativeError(
  prediction: Tensor,
  target: Tensor,
  options?: RelativeErrorOptions,
): Tensor {
  const op = "symmetricAbsoluteRelativeError";
  const { eps } = readOptions(op, options, ERROR_DEFAULTS);
  return relativeTo(op, distance(op, prediction, target), arithmeticalMeanIndicator(prediction, target), eps);
}

/** loss / max(indicator, eps), for an unreduced loss and an indicator of the same shape. */
export function relativeLoss(loss: Tensor, indicator: Tensor, options?: RelativeLossOptions): Tensor {
  const op = "relativeLoss";
  const { eps, reduction } = readOptions(op, options, RELATIVE_DEFAULTS);
  checkShapeIs(op, "the unreduced loss", loss, checkTensor(op, indicator, "the indicator").shape);
  return reduceLoss(op, relativeTo(op, loss, indicator, eps), reduction);
}
