import type { Tensor } from "@x/core";
import * as classes from "../functional/loss/margin/class-margins.js";
import * as pairs from "../functional/loss/margin/pair-losses.js";
import { criterionOf, moduleOf } from "../module/wrappers.js";

/** ln(1 + e^(−y · x)), for targets y of 1 and −1. */
export class SoftMarginLoss extends criterionOf(classes.softMarginLoss, classes.read.plain) {}
/** The binary cross entropy of scores [N, C] against targets of 0 and 1, averaged over the classes. */
export class MultiLabelSoftMarginLoss extends criterionOf(classes.multilabelSoftMarginLoss, classes.read.weighted) {}
/** The hinge loss of scores [N, C] against one class for each sample. */
export class MultiMarginLoss extends criterionOf(classes.multiMarginLoss, classes.read.multi) {}
/** The hinge loss of scores [N, C] against a list of classes for each sample, which ends with −1. */
export class MultiLabelMarginLoss extends criterionOf(classes.multilabelMarginLoss, classes.read.plain) {}
/** The distance x where the target is 1, and max(0, margin − x) where it is −1. */
export class HingeEmbeddingLoss extends criterionOf(pairs.hingeEmbeddingLoss, pairs.read.hinge) {}

type LabelledPair = [input1: Tensor, input2: Tensor, target: Tensor];
type Triplet = [anchor: Tensor, positive: Tensor, negative: Tensor];

/** max(0, margin − y · (input1 − input2)), where the target y is 1 if `input1` should be the larger, and else −1. */
export class MarginRankingLoss extends moduleOf<LabelledPair, pairs.MarginOptions>(
  pairs.marginRankingLoss,
  pairs.read.margin,
) {}
/** For the cosine c of each pair of rows: 1 − c where the target is 1, and max(0, c − margin) where it is −1. */
export class CosineEmbeddingLoss extends moduleOf<LabelledPair, pairs.MarginOptions>(
  pairs.cosineEmbeddingLoss,
  pairs.read.margin,
) {}
/** max(0, margin + d(anchor, positive) − d(anchor, negative)), where d is a p-norm. */
export class TripletMarginLoss extends moduleOf<Triplet, pairs.TripletMarginOptions>(
  pairs.tripletMarginLoss,
  pairs.read.triplet,
) {}
/** `TripletMarginLoss` with a distance of your own. */
export class TripletMarginWithDistanceLoss extends moduleOf<Triplet, pairs.TripletDistanceOptions>(
  pairs.tripletMarginWithDistanceLoss,
  pairs.read.tripletDistance,
) {}
