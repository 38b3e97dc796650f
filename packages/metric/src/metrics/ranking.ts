import { type Tensor, tensor } from "@x/core";
import { classIndices, pairLabels } from "../labels.js";
import { TensorTracker } from "../trackers/every-value.js";
import { readFloat64 } from "../trackers/reading.js";
import { ScoreMetric, type ScoreOptions } from "./score.js";

/** The examples that have one score, and those that have a higher one. */
interface Level {
  positives: number;
  negatives: number;
  positivesAbove: number;
  negativesAbove: number;
}

/** How many of the rising `scores`, before the last `skipped`, equal `score` at their end. */
function countTies(scores: Float64Array, skipped: number, score: number): number {
  let count = 0;
  while (scores[scores.length - 1 - skipped - count] === score) count++;
  return count;
}

/** Adds up `term` over the distinct scores, from the highest down. Both arrays rise. */
function sumOverLevels(ofPositives: Float64Array, ofNegatives: Float64Array, term: (level: Level) => number): number {
  let sum = 0;
  let positivesAbove = 0;
  let negativesAbove = 0;
  while (positivesAbove < ofPositives.length || negativesAbove < ofNegatives.length) {
    const nextPositive = ofPositives.at(-1 - positivesAbove) ?? -Infinity;
    const score = Math.max(nextPositive, ofNegatives.at(-1 - negativesAbove) ?? -Infinity);
    const positives = countTies(ofPositives, positivesAbove, score);
    const negatives = countTies(ofNegatives, negativesAbove, score);
    sum += term({ positives, negatives, positivesAbove, negativesAbove });
    positivesAbove += positives;
    negativesAbove += negatives;
  }
  return sum;
}

/** A figure of how well scores put the label 1 above the label 0. It keeps every score, in 8 bytes. */
abstract class RankingMetric extends ScoreMetric {
  readonly #scoresByLabel = [new TensorTracker(), new TensorTracker()];

  /** The figure, from the rising scores of each label. */
  protected abstract rate(ofPositives: Float64Array, ofNegatives: Float64Array): number;

  /** Adds scores and the labels 0 or 1, of one shape but for dimensions of size 1. */
  forward(prediction: Tensor, target: Tensor): void {
    const op = this.constructor.name;
    const [given, expected] = pairLabels(op, prediction, target);
    const labels = readFloat64(op, classIndices(op, "target", expected, 2));
    const scores = readFloat64(op, given);
    const unordered = scores.findIndex(Number.isNaN);
    if (unordered >= 0) throw new RangeError(`${op}: the score at position ${unordered} is NaN`);
    for (const [label, tracker] of this.#scoresByLabel.entries()) {
      const ofLabel = scores.filter((_, at) => labels[at] === label);
      tracker.update(tensor(ofLabel, { device: "cpu" }));
    }
  }

  reset(): void {
    for (const tracker of this.#scoresByLabel) tracker.reset();
  }

  protected measure(): { count: number; score: number } {
    const [ofNegatives, ofPositives] = this.#scoresByLabel.map((tracker) => tracker.allReduce().sortedValues());
    return { count: ofNegatives.length + ofPositives.length, score: this.rate(ofPositives, ofNegatives) };
  }
}

/** `roc_auc`: the share of the pairs of a positive and a negative that are in order. A tie counts half, and one class alone gives NaN. */
export class RocAuc extends RankingMetric {
  constructor(options?: ScoreOptions) {
    super("roc_auc", options);
  }

  protected rate(ofPositives: Float64Array, ofNegatives: Float64Array): number {
    const pairsInOrder = ({ positives, negatives, positivesAbove }: Level): number =>
      negatives * (positivesAbove + positives / 2);
    return sumOverLevels(ofPositives, ofNegatives, pairsInOrder) / (ofPositives.length * ofNegatives.length);
  }
}

/** `average_precision`: the precision at each distinct score, weighted by the recall that it adds. It is 0 without positives. */
export class AveragePrecision extends RankingMetric {
  constructor(options?: ScoreOptions) {
    super("average_precision", options);
  }

  protected rate(ofPositives: Float64Array, ofNegatives: Float64Array): number {
    const weightedPrecision = ({ positives, negatives, positivesAbove, negativesAbove }: Level): number => {
      const found = positivesAbove + positives;
      return (positives * found) / (found + negativesAbove + negatives);
    };
    return sumOverLevels(ofPositives, ofNegatives, weightedPrecision) / Math.max(ofPositives.length, 1);
  }
}
