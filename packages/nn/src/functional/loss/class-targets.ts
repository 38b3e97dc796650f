// What the losses over classes share: scores of [N, K, …], class weights, and an ignored target.

import { arange, type Tensor } from "@x/core";
import { checkFloating, checkInteger, checkTensor, inFullPrecision, perChannel, readOptions } from "@x/core/internal";
import { checkIndices, checkRank, checkShapeIs } from "../../checks.js";
import { checkReduction, type Reduction, type ReductionOptions, reduceLoss } from "./reduction.js";

/** The options of every loss over classes. */
export interface ClassLossOptions extends ReductionOptions {
  /** One factor for each class. Default: 1 for all. */
  weight?: Tensor | null;
  /** A target that counts for nothing. If it is a class, sums over classes skip it too. Default −100. */
  ignoreIndex?: number;
}

/** `ClassLossOptions` with the defaults filled in. */
export type ClassLossSettings = Required<ClassLossOptions>;

/** The defaults of `ClassLossOptions`. */
export const CLASS_LOSS_DEFAULTS = { weight: null, ignoreIndex: -100, reduction: "mean" } as const;

/** Splits `options` into those of every loss over classes, checked, and the loss's `own`. */
export function readClassLossOptions<Own extends object>(
  op: string,
  options: (ClassLossOptions & Partial<Own>) | undefined,
  own: Own,
): [shared: ClassLossSettings, own: Own] {
  const given = readOptions<ClassLossOptions, ClassLossSettings>(op, options, { ...CLASS_LOSS_DEFAULTS, ...own });
  const { weight, ignoreIndex, reduction, ...rest } = given;
  checkInteger(op, "ignoreIndex", ignoreIndex);
  return [{ weight, ignoreIndex, reduction: checkReduction(op, reduction) }, rest as Own];
}

/** Runs `loss` in full precision, after checking that `input` is a floating-point tensor of [N, K, …]. */
export function overScores(op: string, input: Tensor, loss: (scores: Tensor) => Tensor): Tensor {
  return inFullPrecision(checkRank(op, "the input", checkFloating(op, input), 2, Infinity), loss);
}

/** `weight` in the dtype of `scores`, after checking that it has one entry for each class. */
export function classWeights(op: string, scores: Tensor, weight: Tensor | null): Tensor | null {
  return weight === null ? null : checkShapeIs(op, "weight", weight, [scores.shape[1]]).to(scores.dtype);
}

/** `values` of [N, K, …] times the weight of each class, if there are any. */
export function weighClasses(values: Tensor, weight: Tensor | null): Tensor {
  return weight ? values.mul(perChannel(weight, values)) : values;
}

/** 0, …, K − 1 along dimension 1 of `scores`. */
export function classIndices(scores: Tensor): Tensor {
  return perChannel(arange(scores.shape[1], { device: scores.device }), scores);
}

/** Σ_k w_k terms[:, k], without the class `ignoreIndex`. */
export function sumOverClasses(op: string, terms: Tensor, { weight, ignoreIndex }: ClassLossSettings): Tensor {
  const weighted = weighClasses(terms, classWeights(op, terms, weight));
  const skipsClass = ignoreIndex >= 0 && ignoreIndex < terms.shape[1];
  return (skipsClass ? weighted.maskedFill(classIndices(terms).eq(ignoreIndex), 0) : weighted).sum(1);
}

/** One class for each position of the scores, some of which may be ignored. */
export class HardTargets {
  /** [N, 1, …], with 0 at ignored positions. */
  readonly classes: Tensor;
  readonly #op: string;
  readonly #ignored: Tensor;
  readonly #weights: Tensor | null;
  readonly #reduction: Reduction;

  constructor(op: string, scores: Tensor, target: Tensor, { weight, ignoreIndex, reduction }: ClassLossSettings) {
    if (checkTensor(op, target, "the target").dtype !== "int64") {
      throw new TypeError(`${op}: a target of classes must be int64, got ${target.dtype}`);
    }
    this.#op = op;
    this.#ignored = checkShapeIs(op, "the target", target, scores.shape.toSpliced(1, 1)).eq(ignoreIndex);
    this.#weights = classWeights(op, scores, weight);
    this.#reduction = reduction;
    this.classes = checkIndices(op, "the target", target.maskedFill(this.#ignored, 0), scores.shape[1]).unsqueeze(1);
  }

  /** The entry of each position's class in `values`, and 0 at ignored positions. */
  pick(values: Tensor): Tensor {
    return values.gather(1, this.classes).squeeze(1).maskedFill(this.#ignored, 0);
  }

  /** Multiplies the loss of each position by the weight of its class. */
  weigh(loss: Tensor): Tensor {
    return this.#weights ? loss.mul(this.#weights.indexSelect(0, this.classes.flatten()).view(loss.shape)) : loss;
  }

  /** Zeroes the ignored positions and reduces. The mean divides by the number of the others. */
  reduce(loss: Tensor): Tensor {
    return reduceLoss(this.#op, loss.maskedFill(this.#ignored, 0), this.#reduction, this.#ignored.logicalNot().sum());
  }
}
