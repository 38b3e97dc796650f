import { type DType, type Tensor, tensor } from "@x/core";
import { checkInteger } from "@x/core/internal";
import { classIndices, pairLabels } from "../../labels.js";
import {
  type BetaOptions,
  ConfusionMatrixTracker,
  type ConfusionReportOptions,
  emptyMatrix,
  readFScore,
} from "./base.js";
import { AVERAGES, type Figure, fScore, fScoreName, type Outcomes, precision, recall, support } from "./figures.js";

/** The most classes that labels alone can ask for. Their matrix takes 8 GiB, so a larger label is likely a mistake. */
const MAX_INFERRED_CLASSES = 2 ** 15;

function perClass(classes: readonly Outcomes[], figure: Figure, dtype: DType): Tensor {
  return tensor(Float64Array.from(classes, figure), { dtype, device: "cpu" });
}

function namedFigures(betas: readonly number[]): [name: string, figure: Figure][] {
  const scores = betas.map((beta): [string, Figure] => [fScoreName(beta), fScore(beta)]);
  return [...Object.entries({ precision, recall }), ...scores];
}

function perClassFigures(classes: readonly Outcomes[], betas: readonly number[]): Record<string, Tensor> {
  return Object.fromEntries(namedFigures(betas).map(([name, figure]) => [name, perClass(classes, figure, "float32")]));
}

function averagedFigures(
  kind: keyof typeof AVERAGES,
  classes: readonly Outcomes[],
  betas: readonly number[],
): Record<string, number> {
  const entries = namedFigures(betas).map(([name, figure]) => [`${kind}_${name}`, AVERAGES[kind](classes, figure)]);
  return Object.fromEntries(entries);
}

/**
 * The confusion matrix of any number of classes, from a square int64 matrix with a row for each target. Macro figures
 * average all classes, seen or not; weighted ones weigh them by support; micro ones pool their counts.
 */
export class MulticlassConfusionMatrixTracker extends ConfusionMatrixTracker<number | Tensor> {
  /** An empty tracker. */
  static fromNumClasses(numClasses: number): MulticlassConfusionMatrixTracker {
    return new MulticlassConfusionMatrixTracker(
      emptyMatrix(checkInteger("fromNumClasses", "numClasses", numClasses, 1)),
    );
  }

  /** A tracker that has seen one batch, with as many classes as its largest label needs. */
  static fromPredictions(prediction: Tensor, target: Tensor): MulticlassConfusionMatrixTracker {
    const tracker = MulticlassConfusionMatrixTracker.fromNumClasses(1);
    tracker.autoUpdate(prediction, target);
    return tracker;
  }

  /** Adds classes, up to `numClasses` in all, and keeps the counts. It cannot shrink. */
  resize(numClasses: number): void {
    const present = this.numClasses;
    if (checkInteger("resize", "numClasses", numClasses, present) === present) return;
    const grown = emptyMatrix(numClasses);
    grown.narrow(0, 0, present).narrow(1, 0, present).copy_(this.counts);
    this.counts = grown;
  }

  /** `update`, after adding the classes that the labels need. */
  autoUpdate(prediction: Tensor, target: Tensor): void {
    const op = "autoUpdate";
    const limit = Math.max(MAX_INFERRED_CLASSES, this.numClasses);
    const [predicted, expected] = pairLabels(op, prediction, target);
    const labels = [classIndices(op, "prediction", predicted, limit), classIndices(op, "target", expected, limit)];
    if (predicted.numel() === 0) return;
    this.resize(Math.max(this.numClasses, ...labels.map((vector) => vector.amax().item() + 1)));
    this.update(labels[0], labels[1]);
  }

  /** For each class, how many examples belong to it, as int64. */
  get support(): Tensor {
    return perClass(this.outcomes(), support, "int64");
  }

  /** For each class, how many of its examples were found, as int64. */
  get truePositive(): Tensor {
    return perClass(this.outcomes(), (outcomes) => outcomes.truePositive, "int64");
  }

  /** For each class, how many examples of others were taken for it, as int64. */
  get falsePositive(): Tensor {
    return perClass(this.outcomes(), (outcomes) => outcomes.falsePositive, "int64");
  }

  /** For each class, how many of its examples were missed, as int64. */
  get falseNegative(): Tensor {
    return perClass(this.outcomes(), (outcomes) => outcomes.falseNegative, "int64");
  }

  /** The precision of each class, as float32. */
  precision(): Tensor {
    return perClass(this.outcomesFor("precision"), precision, "float32");
  }

  /** The recall of each class, as float32. */
  recall(): Tensor {
    return perClass(this.outcomesFor("recall"), recall, "float32");
  }

  /** The F-score of each class, as float32. */
  fBetaScore(options?: BetaOptions): Tensor {
    return perClass(this.outcomesFor("F-score"), readFScore("fBetaScore", options), "float32");
  }

  /** The mean precision of the classes. */
  macroPrecision(): number {
    return AVERAGES.macro(this.outcomesFor("precision"), precision);
  }

  /** The mean recall of the classes. */
  macroRecall(): number {
    return AVERAGES.macro(this.outcomesFor("recall"), recall);
  }

  /** The mean F-score of the classes. */
  macroFBetaScore(options?: BetaOptions): number {
    return AVERAGES.macro(this.outcomesFor("F-score"), readFScore("macroFBetaScore", options));
  }

  /** The precision of the pooled counts. */
  microPrecision(): number {
    return AVERAGES.micro(this.outcomesFor("precision"), precision);
  }

  /** The recall of the pooled counts. */
  microRecall(): number {
    return AVERAGES.micro(this.outcomesFor("recall"), recall);
  }

  /** The F-score of the pooled counts. */
  microFBetaScore(options?: BetaOptions): number {
    return AVERAGES.micro(this.outcomesFor("F-score"), readFScore("microFBetaScore", options));
  }

  /** The precision of the classes, weighted by support. */
  weightedPrecision(): number {
    return AVERAGES.weighted(this.outcomesFor("precision"), precision);
  }

  /** The recall of the classes, weighted by support. */
  weightedRecall(): number {
    return AVERAGES.weighted(this.outcomesFor("recall"), recall);
  }

  /** The F-score of the classes, weighted by support. */
  weightedFBetaScore(options?: BetaOptions): number {
    return AVERAGES.weighted(this.outcomesFor("F-score"), readFScore("weightedFBetaScore", options));
  }

  /** The tensors of `computeMetrics`: the precision, the recall and the F-scores of each class. */
  computePerClassMetrics(options?: ConfusionReportOptions): Record<string, Tensor> {
    return this.report("computePerClassMetrics", options, (betas) => perClassFigures(this.outcomes(), betas));
  }

  /** The numbers of `computeMetrics`. */
  computeScalarMetrics(options?: ConfusionReportOptions): Record<string, number> {
    return this.report("computeScalarMetrics", options, (betas) => this.#scalarFigures(this.outcomes(), betas));
  }

  /** The figures of `computeMetrics` that start with `macro_`. */
  computeMacroMetrics(options?: ConfusionReportOptions): Record<string, number> {
    return this.report("computeMacroMetrics", options, (betas) => averagedFigures("macro", this.outcomes(), betas));
  }

  /** The figures of `computeMetrics` that start with `micro_`. */
  computeMicroMetrics(options?: ConfusionReportOptions): Record<string, number> {
    return this.report("computeMicroMetrics", options, (betas) => averagedFigures("micro", this.outcomes(), betas));
  }

  /** The figures of `computeMetrics` that start with `weighted_`. */
  computeWeightedMetrics(options?: ConfusionReportOptions): Record<string, number> {
    const op = "computeWeightedMetrics";
    return this.report(op, options, (betas) => averagedFigures("weighted", this.outcomes(), betas));
  }

  #scalarFigures(classes: readonly Outcomes[], betas: readonly number[]): Record<string, number> {
    return {
      accuracy: AVERAGES.micro(classes, recall),
      balanced_accuracy: AVERAGES.macro(classes, recall),
      count: this.count,
      ...averagedFigures("macro", classes, betas),
      ...averagedFigures("micro", classes, betas),
      ...averagedFigures("weighted", classes, betas),
    };
  }

  protected figures(betas: readonly number[]): Record<string, number | Tensor> {
    const classes = this.outcomes();
    return { ...this.#scalarFigures(classes, betas), ...perClassFigures(classes, betas) };
  }

  protected recordNames(betas: readonly number[]): string[] {
    const kinds = Object.keys(AVERAGES);
    return [
      ...["accuracy", "balanced_accuracy"],
      ...kinds.flatMap((kind) => [`${kind}_precision`, `${kind}_recall`]),
      ...betas.flatMap((beta) => kinds.map((kind) => `${kind}_${fScoreName(beta)}`)),
    ];
  }

  protected override createEmpty(): this {
    return Reflect.construct(this.constructor, [emptyMatrix(this.numClasses)]);
  }
}
