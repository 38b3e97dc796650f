// Losses that want the scores of the right classes a margin above the others.

import { type Tensor, where } from "@x/core";
import { checkChoice, checkFloating, filledLike, formatShape, inFullPrecision } from "@x/core/internal";
import { checkBroadcastsTo, checkIndices, checkIntegral, checkRank, checkShapeIs } from "../../../checks.js";
import { optionReader } from "../../../options.js";
import { logsigmoid } from "../../elementwise/activations.js";
import { checkWeightedLoss, type ReductionOptions, reduceLoss } from "../reduction.js";

/** The options of `multilabelSoftMarginLoss`. */
export interface MultilabelSoftMarginOptions extends ReductionOptions {
  /** A factor for each class. */
  weight?: Tensor | null;
}

/** The options of `multiMarginLoss`. */
export interface MultiMarginOptions extends MultilabelSoftMarginOptions {
  /** The power of each shortfall. Default 1. */
  p?: 1 | 2;
  /** Default 1. */
  margin?: number;
}

/** The readers that each loss shares with its module. */
export const read = {
  plain: optionReader<ReductionOptions>({ reduction: "mean" }, checkWeightedLoss),
  weighted: optionReader<MultilabelSoftMarginOptions>({ reduction: "mean", weight: null }, checkWeightedLoss),
  multi: optionReader<MultiMarginOptions>({ reduction: "mean", weight: null, p: 1, margin: 1 }, (op, settings) => {
    checkWeightedLoss(op, settings);
    checkChoice(op, "p", settings.p, [1, 2]);
  }),
};

/** ln(1 + e^(−y · x)), for targets y of 1 and −1. */
export function softMarginLoss(input: Tensor, target: Tensor, options?: ReductionOptions): Tensor {
  const op = "softMarginLoss";
  const { reduction } = read.plain(op, options);
  checkBroadcastsTo(op, "the target", target, checkFloating(op, input).shape);
  return inFullPrecision(input, (x) => reduceLoss(op, logsigmoid(x.mul(target)).neg(), reduction));
}

/** The binary cross entropy of scores [N, C] against targets of 0 and 1, averaged over the classes. */
export function multilabelSoftMarginLoss(input: Tensor, target: Tensor, options?: MultilabelSoftMarginOptions): Tensor {
  const op = "multilabelSoftMarginLoss";
  const { reduction, weight } = read.weighted(op, options);
  checkBroadcastsTo(op, "the target", target, checkFloating(op, input).shape);
  return inFullPrecision(input, (x) => {
    const loss = logsigmoid(x.neg()).lerp(logsigmoid(x), target.to(x.dtype)).neg();
    const weighted = weight === null ? loss : loss.mul(checkBroadcastsTo(op, "the weight", weight, x.shape));
    return reduceLoss(op, weighted.mean(-1), reduction);
  });
}

/** Scores of [N, C], [C] or [] as [N, C]. */
function asRows(op: string, input: Tensor): Tensor {
  const { shape } = checkRank(op, "the input", checkFloating(op, input), 0, 2);
  if (shape.at(-1) === 0) throw new RangeError(`${op}: the input ${formatShape(shape)} has no classes`);
  return shape.length === 2 ? input : input.reshape([1, -1]);
}

/** The mean over the classes of max(0, margin − x[y] + x[i])ᵖ for i ≠ y, for scores [N, C] and classes y of [N]. */
export function multiMarginLoss(input: Tensor, target: Tensor, options?: MultiMarginOptions): Tensor {
  const op = "multiMarginLoss";
  const { reduction, weight, p, margin } = read.multi(op, options);
  return inFullPrecision(asRows(op, input), (scores) => {
    const [count, classes] = scores.shape;
    const labels = checkIndices(op, "the target", checkRank(op, "the target", target, 0, 1), classes).flatten();
    const right = checkShapeIs(op, "the target", labels, [count]).unsqueeze(1);
    const shortfalls = scores.sub(scores.gather(1, right)).add(margin).relu().scatter(1, right, 0);
    const loss = shortfalls.pow(p).mean(1);
    const weighted = weight === null ? loss : loss.mul(checkShapeIs(op, "the weight", weight, [classes]).take(labels));
    return reduceLoss(op, weighted.view(target.shape), reduction);
  });
}

/**
 * The sum of max(0, 1 − x[y] + x[i]) over the right classes y and the wrong ones i, divided by C, for scores [N, C].
 * Each row of the target, which has that shape too, lists its right classes and ends them with −1.
 */
export function multilabelMarginLoss(input: Tensor, target: Tensor, options?: ReductionOptions): Tensor {
  const op = "multilabelMarginLoss";
  const { reduction } = read.plain(op, options);
  return inFullPrecision(asRows(op, input), (scores) => {
    const lists = checkIntegral(op, "the target", checkShapeIs(op, "the target", target, input.shape)).reshape(
      scores.shape,
    );
    const isListed = lists.eq(-1).cumsum(1).eq(0);
    const labels = checkIndices(op, "the target", where(isListed, lists, 0), scores.shape[1]);
    const isWrong = filledLike(labels, 0).scatterAdd_(1, labels, isListed.to("int64")).eq(0);
    const shortfalls = scores.unsqueeze(1).sub(scores.gather(1, labels).unsqueeze(2)).add(1).relu();
    const loss = where(isListed.unsqueeze(2).logicalAnd(isWrong.unsqueeze(1)), shortfalls, 0).sum([1, 2]);
    return reduceLoss(op, loss.div(scores.shape[1]).view(input.shape.slice(0, -1)), reduction);
  });
}
