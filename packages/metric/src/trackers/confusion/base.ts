import { type Tensor, tensor, zeros } from "@x/core";
import { checkChoice, checkTensor, formatShape, readOptions, withTemporaries } from "@x/core/internal";
import { pairLabels } from "../../labels.js";
import { type NamingOptions, readNaming, renamed } from "../../naming.js";
import { type BaseRecord, createRecords } from "../../records/records.js";
import { Tracker } from "../base.js";
import { readFloat64 } from "../reading.js";
import { countPairs } from "./count-pairs.js";
import { AVERAGES, checkBetas, type Figure, fScore, type Outcomes, recall } from "./figures.js";

/** The options of a confusion tracker's `computeMetrics` and `getRecords`. */
export interface ConfusionReportOptions extends NamingOptions {
  /** One F-score is given for each. Default `[1]`. */
  betas?: readonly number[];
}

/** The options of an F-score. */
export interface BetaOptions {
  /** How many times more recall counts than precision. Default 1. */
  beta?: number;
}

/** The F-score that `options` ask for. */
export function readFScore(op: string, options?: BetaOptions): Figure {
  return fScore(checkBetas(op, [readOptions(op, options, { beta: 1 }).beta])[0]);
}

/** A confusion matrix of zeros. */
export function emptyMatrix(numClasses: number): Tensor {
  return zeros([numClasses, numClasses], { dtype: "int64", device: "cpu" });
}

function readReport(op: string, options?: ConfusionReportOptions): [betas: number[], Required<NamingOptions>] {
  const { betas, ...naming } = readOptions(op, options, { betas: [1], prefix: "", suffix: "" });
  return [checkBetas(op, betas), readNaming(op, naming)];
}

/** Counts each pair of a true class (the row) and a predicted class (the column). A ratio over zero is 0. */
export abstract class ConfusionMatrixTracker<Value extends number | Tensor> extends Tracker {
  /** The tracker's own int64 matrix, on the CPU. */
  protected counts: Tensor;

  constructor(matrix: Tensor) {
    super();
    const op = new.target.name;
    const { shape, dtype } = checkTensor(op, matrix, "matrix");
    if (dtype !== "int64" || shape.length !== 2 || shape[0] !== shape[1] || shape[0] === 0) {
      throw new TypeError(`${op}: expected a square int64 matrix, got ${dtype} ${formatShape(shape)}`);
    }
    if (matrix.amin().item() < 0) throw new RangeError(`${op}: a count is negative: ${matrix.amin().item()}`);
    this.counts = matrix.to("cpu").clone();
  }

  /** Every figure by name. */
  protected abstract figures(betas: readonly number[]): Record<string, Value>;

  /** The figures to follow across epochs. */
  protected abstract recordNames(betas: readonly number[]): string[];

  /** A copy of the counts, as int64 [target, prediction]. */
  get matrix(): Tensor {
    return this.counts.clone();
  }

  /** The number of rows and of columns. */
  get numClasses(): number {
    return this.counts.shape[0];
  }

  get count(): number {
    return this.counts.sum().item();
  }

  /** Counts pairs of labels, which must be whole numbers below `numClasses`, in any dtype. */
  update(prediction: Tensor, target: Tensor): void {
    const op = this.constructor.name;
    countPairs(op, this.counts, ...pairLabels(op, prediction, target));
  }

  reset(): void {
    this.counts.zero_();
  }

  /** A new tracker with the counts of both. */
  add(other: this): this {
    return this.merge([other]);
  }

  /** Adds the counts of `other` to this tracker. */
  add_(other: this): this {
    return this.merge_([other]);
  }

  /** A new tracker with the counts of `other` taken away. It throws if one would be negative. */
  sub(other: this): this {
    const difference = this.createEmpty().add_(other);
    difference.counts.neg_().add_(this.counts);
    if (difference.counts.amin().item() >= 0) return difference;
    throw new RangeError("sub: the other tracker has a count that is larger than this one's");
  }

  /** The float32 matrix divided by the sums of its rows (`"true"`), of its columns (`"pred"`), or of all. */
  getNormalizedMatrix(by: "true" | "pred" | "all"): Tensor {
    const dims = { true: [1], pred: [0], all: [0, 1] };
    const dim = dims[checkChoice("getNormalizedMatrix", "by", by, ["true", "pred", "all"])];
    return withTemporaries(() => {
      const sums = this.counts.sum({ dim, keepdim: true }).clamp({ min: 1 });
      return this.counts.to("float64").div(sums).to("float32");
    });
  }

  /** The share of correct predictions. */
  accuracy(): number {
    return AVERAGES.micro(this.outcomesFor("accuracy"), recall);
  }

  /** The mean recall of all classes, seen or not. */
  balancedAccuracy(): number {
    return AVERAGES.macro(this.outcomesFor("balanced accuracy"), recall);
  }

  /** Every figure, under keys such as `balanced_accuracy` and `f1_score`. */
  computeMetrics(options?: ConfusionReportOptions): Record<string, Value> {
    return this.report("computeMetrics", options, (betas) => this.figures(betas));
  }

  /** @internal What `figures` gives for the betas of `options`, under the names that those ask for. */
  protected report<Reported>(
    op: string,
    options: ConfusionReportOptions | undefined,
    figures: (betas: readonly number[]) => Record<string, Reported>,
  ): Record<string, Reported> {
    const [betas, naming] = readReport(op, options);
    this.checkNotEmpty("metrics");
    return renamed(figures(betas), naming);
  }

  /** An empty record for each single-number figure but the count. */
  getRecords(options?: ConfusionReportOptions): BaseRecord[] {
    const [betas, naming] = readReport("getRecords", options);
    return createRecords(this.recordNames(betas), (name) => name.startsWith("false_"), naming);
  }

  /** The counts of each class against all others. */
  protected outcomes(): Outcomes[] {
    const { counts, numClasses } = this;
    const diagonal = counts.view([-1]).slice(0, { step: numClasses + 1 });
    const [hits, targets, predictions] = [diagonal, counts.sum(1), counts.sum(0)].map(
      (sums) => sums.toArray() as number[],
    );
    return hits.map((truePositive, label) => ({
      truePositive,
      falsePositive: predictions[label] - truePositive,
      falseNegative: targets[label] - truePositive,
    }));
  }

  /** `outcomes`, or an error if nothing was counted. */
  protected outcomesFor(statistic: string): Outcomes[] {
    this.checkNotEmpty(statistic);
    return this.outcomes();
  }

  protected pack(): Float64Array {
    return readFloat64("pack", this.counts);
  }

  protected absorb(messages: readonly Float64Array[]): void {
    const misfit = messages.find(({ length }) => length !== this.numClasses ** 2);
    if (misfit)
      throw new RangeError(`cannot combine trackers of ${this.numClasses} and ${Math.sqrt(misfit.length)} classes`);
    for (const message of messages)
      this.counts.add_(tensor(message, { shape: this.counts.shape, dtype: "int64", device: "cpu" }));
  }

  protected override printedFields(): object {
    return { numClasses: this.numClasses, count: this.count };
  }
}
