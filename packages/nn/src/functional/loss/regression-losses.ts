import { type Tensor, where } from "@x/core";
import {
  checkFloating,
  checkPositive,
  checkRange,
  checkTensor,
  formatShape,
  inFullPrecision,
  sameShape,
} from "@x/core/internal";
import { checkShapeIs } from "../../checks.js";
import { optionReader } from "../../options.js";
import { checkReduction, checkWeightedLoss, type ReductionOptions, reduceLoss } from "./reduction.js";

/** The options of `mseLoss` and `l1Loss`. */
export interface RegressionLossOptions extends ReductionOptions {
  /** A factor for each element, shaped like the input. The mean divides by their sum. */
  weight?: Tensor | null;
}

/** The options of `smoothL1Loss`. */
export interface SmoothL1LossOptions extends ReductionOptions {
  /** The error at which the loss turns from quadratic to linear. Default 1. */
  beta?: number;
}

/** The options of `huberLoss`. */
export interface HuberLossOptions extends ReductionOptions {
  /** The error at which the loss turns from quadratic to linear, and its slope from there on. Default 1. */
  delta?: number;
  /** A factor for each element, shaped like the input. The mean still divides by their number. */
  weight?: Tensor | null;
}

/** The readers that each loss shares with its module. */
export const read = {
  plain: optionReader<RegressionLossOptions>({ reduction: "mean", weight: null }, checkWeightedLoss),
  smoothL1: optionReader<SmoothL1LossOptions>({ reduction: "mean", beta: 1 }, (op, { reduction, beta }) => {
    checkReduction(op, reduction);
    checkRange(op, "beta", beta, 0);
  }),
  huber: optionReader<HuberLossOptions>({ reduction: "mean", delta: 1, weight: null }, (op, settings) => {
    checkWeightedLoss(op, settings);
    checkPositive(op, "delta", settings.delta);
  }),
};

const warned = new Set<string>();

/** Warns once if `input` and `target`, which gave `result`, differ in shape. */
export function warnIfBroadcast(op: string, input: Tensor, target: Tensor, result: Tensor): void {
  if (sameShape(input.shape, target.shape) || warned.has(op)) return;
  warned.add(op);
  const shapes = `${formatShape(input.shape)} and the target ${formatShape(target.shape)}`;
  process.emitWarning(
    `${op}: the input ${shapes} were broadcast to ${formatShape(result.shape)}, which is rarely meant`,
  );
}

/** input − target. Warns once if their shapes differ. */
export function difference(op: string, input: Tensor, target: Tensor): Tensor {
  const error = checkFloating(op, input).sub(checkTensor(op, target, "the target"));
  warnIfBroadcast(op, input, target, error);
  return error;
}

function weigh(op: string, loss: Tensor, weight: Tensor | null): Tensor {
  return weight === null ? loss : loss.mul(checkShapeIs(op, "the weight", weight, loss.shape));
}

function huber(error: Tensor, delta: number): Tensor {
  const size = error.abs();
  return where(size.lt(delta), error.square().mul(0.5), size.sub(delta / 2).mul(delta));
}

function plainLoss(
  op: string,
  penalty: "square" | "abs",
  input: Tensor,
  target: Tensor,
  options?: RegressionLossOptions,
): Tensor {
  const { reduction, weight } = read.plain(op, options);
  return inFullPrecision(difference(op, input, target), (error) =>
    reduceLoss(op, weigh(op, error[penalty](), weight), reduction, weight?.sum()),
  );
}

/** The squared error. */
export function mseLoss(input: Tensor, target: Tensor, options?: RegressionLossOptions): Tensor {
  return plainLoss("mseLoss", "square", input, target, options);
}

/** The absolute error. */
export function l1Loss(input: Tensor, target: Tensor, options?: RegressionLossOptions): Tensor {
  return plainLoss("l1Loss", "abs", input, target, options);
}

/** e² / 2β for an error e below β, and |e| − β / 2 from there on. */
export function smoothL1Loss(input: Tensor, target: Tensor, options?: SmoothL1LossOptions): Tensor {
  const op = "smoothL1Loss";
  const { reduction, beta } = read.smoothL1(op, options);
  return inFullPrecision(difference(op, input, target), (error) =>
    reduceLoss(op, beta === 0 ? error.abs() : huber(error, beta).div(beta), reduction),
  );
}

/** e² / 2 for an error e below δ, and δ·(|e| − δ / 2) from there on. */
export function huberLoss(input: Tensor, target: Tensor, options?: HuberLossOptions): Tensor {
  const op = "huberLoss";
  const { reduction, delta, weight } = read.huber(op, options);
  return inFullPrecision(difference(op, input, target), (error) =>
    reduceLoss(op, weigh(op, huber(error, delta), weight), reduction),
  );
}
