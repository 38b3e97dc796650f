import type { Tensor } from "@x/core";
import { formatShape, readOptions } from "@x/core/internal";
import { type BetaOptions, ConfusionMatrixTracker, emptyMatrix, readFScore } from "./base.js";
import { fScore, fScoreName, type Outcomes, precision, ratio, recall, support } from "./figures.js";

/** The confusion matrix of the labels 0 (negative) and 1 (positive). */
export class BinaryConfusionMatrixTracker extends ConfusionMatrixTracker<number> {
  /** Starts from a copy of `matrix`, int64 [2, 2] with a row for each target, or from zeros. */
  constructor(options?: { matrix?: Tensor }) {
    const { matrix = emptyMatrix(2) } = readOptions(new.target.name, options, { matrix: undefined });
    super(matrix);
    if (this.numClasses !== 2)
      throw new TypeError(`${new.target.name}: expected a [2, 2] matrix, got ${formatShape(matrix.shape)}`);
  }

  /** A tracker that has seen one batch. */
  static fromPredictions(prediction: Tensor, target: Tensor): BinaryConfusionMatrixTracker {
    const tracker = new BinaryConfusionMatrixTracker();
    tracker.update(prediction, target);
    return tracker;
  }

  /** How many positives were predicted positive. */
  get truePositive(): number {
    return this.outcomes()[1].truePositive;
  }

  /** How many negatives were predicted positive. */
  get falsePositive(): number {
    return this.outcomes()[1].falsePositive;
  }

  /** How many positives were predicted negative. */
  get falseNegative(): number {
    return this.outcomes()[1].falseNegative;
  }

  /** How many negatives were predicted negative. */
  get trueNegative(): number {
    return this.outcomes()[0].truePositive;
  }

  /** How many targets were positive. */
  get positive(): number {
    return this.truePositive + this.falseNegative;
  }

  /** How many targets were negative. */
  get negative(): number {
    return this.trueNegative + this.falsePositive;
  }

  /** How many predictions were positive. */
  get predictivePositive(): number {
    return this.truePositive + this.falsePositive;
  }

  /** How many predictions were negative. */
  get predictiveNegative(): number {
    return this.trueNegative + this.falseNegative;
  }

  /** TP / (TP + FP). */
  precision(): number {
    return precision(this.#positives("precision"));
  }

  /** TP / (TP + FN). */
  recall(): number {
    return recall(this.#positives("recall"));
  }

  /** (1 + β²) TP / ((1 + β²) TP + β² FN + FP). */
  fBetaScore(options?: BetaOptions): number {
    return readFScore("fBetaScore", options)(this.#positives("F-score"));
  }

  /** TP / (TP + FN + FP). */
  jaccardIndex(): number {
    const positives = this.#positives("Jaccard index");
    return ratio(positives.truePositive, support(positives) + positives.falsePositive);
  }

  /** TP / (TP + FN), which is the recall. */
  truePositiveRate(): number {
    return this.recall();
  }

  /** FN / (TP + FN). */
  falseNegativeRate(): number {
    const positives = this.#positives("false negative rate");
    return ratio(positives.falseNegative, support(positives));
  }

  /** TN / (TN + FP). */
  trueNegativeRate(): number {
    return recall(this.outcomesFor("true negative rate")[0]);
  }

  /** FP / (TN + FP). */
  falsePositiveRate(): number {
    const [negatives, positives] = this.outcomesFor("false positive rate");
    return ratio(positives.falsePositive, support(negatives));
  }

  protected figures(betas: readonly number[]): Record<string, number> {
    const positives = this.#positives("metrics");
    return {
      accuracy: this.accuracy(),
      balanced_accuracy: this.balancedAccuracy(),
      false_negative_rate: this.falseNegativeRate(),
      false_negative: positives.falseNegative,
      false_positive_rate: this.falsePositiveRate(),
      false_positive: positives.falsePositive,
      jaccard_index: this.jaccardIndex(),
      count: this.count,
      precision: precision(positives),
      recall: recall(positives),
      true_negative_rate: this.trueNegativeRate(),
      true_negative: this.trueNegative,
      true_positive_rate: recall(positives),
      true_positive: positives.truePositive,
      ...Object.fromEntries(betas.map((beta) => [fScoreName(beta), fScore(beta)(positives)])),
    };
  }

  protected recordNames(betas: readonly number[]): string[] {
    const outcomes = ["true_negative", "true_positive", "false_negative", "false_positive"];
    return [
      ...["accuracy", "balanced_accuracy", "jaccard_index", "precision", "recall"],
      ...outcomes.flatMap((name) => [`${name}_rate`, name]),
      ...betas.map(fScoreName),
    ];
  }

  #positives(statistic: string): Outcomes {
    return this.outcomesFor(statistic)[1];
  }
}
