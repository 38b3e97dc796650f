// Losses that pull some pairs of samples together, and push others a margin apart.

import { type Tensor, where } from "@x/core";
import {
  checkFloating,
  checkFunction,
  checkPositive,
  checkTensor,
  formatShape,
  inFullPrecision,
} from "@x/core/internal";
import { checkRank } from "../../../checks.js";
import { optionReader } from "../../../options.js";
import { pairwiseDistance } from "../../product/similarity.js";
import { checkWeightedLoss, type ReductionOptions, reduceLoss } from "../reduction.js";

/** The options of `marginRankingLoss`, `hingeEmbeddingLoss` and `cosineEmbeddingLoss`. */
export interface MarginOptions extends ReductionOptions {
  /** Default 1 for `hingeEmbeddingLoss`, and 0 for the others. */
  margin?: number;
}

/** What the two triplet losses share. */
export interface TripletOptions extends ReductionOptions {
  /** By how much the negative should be further away than the positive. Default 1. */
  margin?: number;
  /** Measures the negative from the positive, if that is nearer to it than the anchor. Default false. */
  swap?: boolean;
}

/** The options of `tripletMarginLoss`. */
export interface TripletMarginOptions extends TripletOptions {
  /** The order of the norm. Default 2. */
  p?: number;
  /** Added to each difference. Default 1e-6. */
  eps?: number;
}

/** The options of `tripletMarginWithDistanceLoss`. */
export interface TripletDistanceOptions extends TripletOptions {
  /** Default `pairwiseDistance`. */
  distanceFunction?: (x1: Tensor, x2: Tensor) => Tensor;
}

function checkTriplet(op: string, settings: TripletOptions): void {
  checkWeightedLoss(op, settings);
  checkPositive(op, "margin", settings.margin);
}

const TRIPLET_DEFAULTS = { reduction: "mean", margin: 1, swap: false } as const;

/** The readers that each loss shares with its module. */
export const read = {
  margin: optionReader<MarginOptions>({ reduction: "mean", margin: 0 }, checkWeightedLoss),
  hinge: optionReader<MarginOptions>({ reduction: "mean", margin: 1 }, checkWeightedLoss),
  triplet: optionReader<TripletMarginOptions>({ ...TRIPLET_DEFAULTS, p: 2, eps: 1e-6 }, checkTriplet),
  tripletDistance: optionReader<TripletDistanceOptions>(
    { ...TRIPLET_DEFAULTS, distanceFunction: pairwiseDistance },
    (op, settings) => {
      checkTriplet(op, settings);
      checkFunction(op, "distanceFunction", settings.distanceFunction);
    },
  ),
};

/** Broadcasting a column against a row would compare every sample with every other. */
function checkSameRank(op: string, ...tensors: Tensor[]): void {
  if (tensors.every((tensor) => checkTensor(op, tensor).ndim === tensors[0].ndim)) return;
  const shapes = tensors.map((tensor) => formatShape(checkTensor(op, tensor).shape)).join(", ");
  throw new RangeError(`${op}: expected equally many dimensions, got ${shapes}`);
}

/** max(0, margin − y · (input1 − input2)), where the target y is 1 if `input1` should be the larger, and else −1. */
export function marginRankingLoss(input1: Tensor, input2: Tensor, target: Tensor, options?: MarginOptions): Tensor {
  const op = "marginRankingLoss";
  const { margin, reduction } = read.margin(op, options);
  checkSameRank(op, input1, input2, target);
  const loss = input2.sub(input1).mul(target).add(margin).clamp({ min: 0 });
  return reduceLoss(op, loss, reduction);
}

/** The distance x where the target is 1, and max(0, margin − x) where it is −1. */
export function hingeEmbeddingLoss(input: Tensor, target: Tensor, options?: MarginOptions): Tensor {
  const op = "hingeEmbeddingLoss";
  const { margin, reduction } = read.hinge(op, options);
  const shortfall = checkFloating(op, input).neg().add(margin).clamp({ min: 0 });
  const loss = where(checkTensor(op, target, "the target").eq(1), 0, shortfall).add(where(target.eq(-1), 0, input));
  return reduceLoss(op, loss, reduction);
}

/** For the cosine c of each pair of rows: 1 − c where the target is 1, and max(0, c − margin) where it is −1. */
export function cosineEmbeddingLoss(input1: Tensor, input2: Tensor, target: Tensor, options?: MarginOptions): Tensor {
  const op = "cosineEmbeddingLoss";
  const { margin, reduction } = read.margin(op, options);
  const rank = checkRank(op, "the target", target, 0, 1).ndim + 1;
  checkRank(op, "input2", input2, rank);
  return inFullPrecision(checkFloating(op, checkRank(op, "input1", input1, rank)), (first) => {
    const second = input2.to(first.dtype);
    const [a, b] = [first, second].map((x) => x.square().sum(-1).add(1e-12));
    const cosine = first.mul(second).sum(-1).div(a.mul(b).sqrt());
    const apart = where(target.eq(-1), cosine.sub(margin).clamp({ min: 0 }), 0);
    return reduceLoss(op, where(target.eq(1), cosine.neg().add(1), apart), reduction);
  });
}

function tripletLoss(
  op: string,
  [anchor, positive, negative]: Tensor[],
  settings: Required<TripletDistanceOptions>,
): Tensor {
  checkSameRank(op, anchor, positive, negative);
  const distance = (x1: Tensor, x2: Tensor): Tensor => checkTensor(op, settings.distanceFunction(x1, x2), "a distance");
  const fromAnchor = distance(anchor, negative);
  const far = settings.swap ? fromAnchor.minimum(distance(positive, negative)) : fromAnchor;
  return reduceLoss(op, distance(anchor, positive).add(settings.margin).sub(far).clamp({ min: 0 }), settings.reduction);
}

/** max(0, margin + d(anchor, positive) − d(anchor, negative)), where d is `pairwiseDistance`. */
export function tripletMarginLoss(
  anchor: Tensor,
  positive: Tensor,
  negative: Tensor,
  options?: TripletMarginOptions,
): Tensor {
  const op = "tripletMarginLoss";
  const { p, eps, ...settings } = read.triplet(op, options);
  const distanceFunction = (x1: Tensor, x2: Tensor): Tensor => pairwiseDistance(x1, x2, { p, eps });
  return tripletLoss(op, [anchor, positive, negative], { ...settings, distanceFunction });
}

/** `tripletMarginLoss` with a distance of your own. */
export function tripletMarginWithDistanceLoss(
  anchor: Tensor,
  positive: Tensor,
  negative: Tensor,
  options?: TripletDistanceOptions,
): Tensor {
  const op = "tripletMarginWithDistanceLoss";
  return tripletLoss(op, [anchor, positive, negative], read.tripletDistance(op, options));
}
