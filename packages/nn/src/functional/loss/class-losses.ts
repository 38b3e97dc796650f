import type { Tensor } from "@x/core";
import {
  checkFloating,
  checkInteger,
  checkRange,
  checkTensor,
  crossEntropies,
  inFullPrecision,
  negativeLogLikelihoods,
  sameShape,
} from "@x/core/internal";
import { checkIntegral, checkRank, checkShapeIs } from "../../checks.js";
import { optionReader } from "../../options.js";
import { CLASS_LOSS_DEFAULTS, classWeights, weighClasses } from "./class-targets.js";
import { checkWeightedLoss, type ReductionOptions, reduceLoss } from "./reduction.js";

/** The options of `nllLoss`. */
export interface NLLLossOptions extends ReductionOptions {
  /** A factor for each class. With class targets, the mean divides by the sum of the targets' factors. */
  weight?: Tensor | null;
  /** A target that has no loss and is left out of the mean. Default -100. */
  ignoreIndex?: number;
}

/** The options of `crossEntropy`. */
export interface CrossEntropyLossOptions extends NLLLossOptions {
  /** The share of each target that is spread evenly over all classes. Default 0. */
  labelSmoothing?: number;
}

type Settings = Required<CrossEntropyLossOptions>;

function checkOptions(op: string, options: CrossEntropyLossOptions): void {
  checkWeightedLoss(op, options);
  checkInteger(op, "ignoreIndex", options.ignoreIndex);
  checkRange(op, "labelSmoothing", options.labelSmoothing ?? 0, 0, 1);
}

/** The readers that each loss shares with its module. */
export const read = {
  nll: optionReader<NLLLossOptions>(CLASS_LOSS_DEFAULTS, checkOptions),
  crossEntropy: optionReader<CrossEntropyLossOptions>({ ...CLASS_LOSS_DEFAULTS, labelSmoothing: 0 }, checkOptions),
};

/** Runs a loss on [N, K, …] in full precision and with a checked weight. One sample may come as [K], with a class as [] or [1]. */
function overClasses(
  op: string,
  input: Tensor,
  target: Tensor,
  settings: Settings,
  loss: (op: string, input: Tensor, target: Tensor, settings: Settings) => Tensor,
): Tensor {
  checkTensor(op, target, "the target");
  if (checkRank(op, "the input", checkFloating(op, input), 1, Infinity).ndim === 1) {
    const isOneClass = !target.isFloatingPoint() && sameShape(target.shape, [1]);
    return overClasses(op, input.unsqueeze(0), isOneClass ? target : target.unsqueeze(0), settings, loss).reshape([]);
  }
  return inFullPrecision(input, (x) =>
    loss(op, x, target, { ...settings, weight: classWeights(op, x, settings.weight) }),
  );
}

function checkClasses(op: string, input: Tensor, target: Tensor): Tensor {
  return checkShapeIs(op, "the target", checkIntegral(op, "a target of classes", target), input.shape.toSpliced(1, 1));
}

function classLoss(op: string, logs: Tensor, target: Tensor, settings: Settings): Tensor {
  const { weight, reduction, ...targets } = settings;
  const [losses, divisor] = negativeLogLikelihoods(op, logs, checkClasses(op, logs, target), weight, targets);
  return reduceLoss(op, losses, reduction, divisor);
}

function softLoss(op: string, scores: Tensor, target: Tensor, settings: Settings): Tensor {
  const { weight, ignoreIndex, labelSmoothing, reduction } = settings;
  if (ignoreIndex >= 0) throw new TypeError(`${op}: ignoreIndex needs a target of classes, not of probabilities`);
  const given = checkFloating(op, target, "a target of probabilities").to(scores.dtype);
  const smoothed = labelSmoothing > 0 ? given.mul(1 - labelSmoothing).add(labelSmoothing / scores.shape[1]) : given;
  return reduceLoss(op, weighClasses(scores.logSoftmax(1).mul(smoothed), weight).sum(1).neg(), reduction);
}

function scoreLoss(op: string, scores: Tensor, target: Tensor, settings: Settings): Tensor {
  if (sameShape(scores.shape, target.shape)) return softLoss(op, scores, target, settings);
  const { weight, reduction, ...targets } = settings;
  const [losses, divisor] = crossEntropies(scores, checkClasses(op, scores, target), weight, targets);
  return reduceLoss(op, losses, reduction, divisor);
}

/** Minus the log-probability [N, K, …] of each target class [N, …]. */
export function nllLoss(input: Tensor, target: Tensor, options?: NLLLossOptions): Tensor {
  return overClasses("nllLoss", input, target, { ...read.nll("nllLoss", options), labelSmoothing: 0 }, classLoss);
}

/** The cross entropy of softmax(scores [N, K, …]) against classes [N, …], or probabilities shaped like the scores. */
export function crossEntropy(input: Tensor, target: Tensor, options?: CrossEntropyLossOptions): Tensor {
  return overClasses("crossEntropy", input, target, read.crossEntropy("crossEntropy", options), scoreLoss);
}
