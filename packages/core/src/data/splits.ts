import { describe } from "../checks/options.js";
import { tensor } from "../ops/creation/from-data.js";
import { randperm } from "../ops/random/factories.js";
import { Generator } from "../tensor/generator.js";
import { formatShape, sameShape } from "../tensor/shape.js";
import type { Tensor } from "../tensor/tensor.js";

/** Samples with their labels. */
export interface DataSplit {
  /** uint8 images [N, C, H, W], or float32 rows [N, features]. */
  inputs: Tensor;
  /** int64 positions in `classes` [N], or float32 values for regression. */
  targets: Tensor;
}

/** What `loadDataset` gives. */
export interface LoadedDataset {
  train: DataSplit;
  test: DataSplit;
  /** The name of each class. Empty for regression. */
  classes: string[];
  /** The names of the features, if they come from a CSV file. */
  columns?: string[];
}

/** What the targets are: classes, or numbers to predict. */
export type Task = "classification" | "regression";

/** The values of `Task`. */
export const TASKS: readonly Task[] = ["classification", "regression"];

/** Throws unless each split has one target a sample, and the samples of both have one shape. */
export function checkSplits(train: DataSplit, test: DataSplit): void {
  for (const [name, { inputs, targets }] of Object.entries({ train, test })) {
    if (inputs.shape[0] !== targets.shape[0]) {
      throw new Error(`the ${name} split has ${inputs.shape[0]} inputs but ${targets.shape[0]} targets`);
    }
  }
  const [trainShape, testShape] = [train, test].map(({ inputs }) => inputs.shape.slice(1));
  if (!sameShape(trainShape, testShape)) {
    throw new Error(`train samples are ${formatShape(trainShape)}, but test samples are ${formatShape(testShape)}`);
  }
}

/** Returns `value`, or throws unless it is a share that leaves something over. */
export function checkFraction(op: string, name: string, value: unknown): number {
  if (typeof value === "number" && value >= 0 && value < 1) return value;
  throw new RangeError(`${op}: ${name} must be at least 0 and below 1, got ${describe(value)}`);
}

/**
 * The positions of the samples to keep and of those to hold out, which are `fraction` of each class in `labels`. The
 * choice is the same on every run, so that a resumed training never sees held-out samples. Every class keeps a sample.
 */
export function chooseHeldOut(labels: readonly number[], fraction: number): [kept: number[], held: number[]] {
  const order = Array.from(randperm(labels.length, { generator: new Generator(0) }).data(), Number);
  const counts = new Array<number>(labels.reduce((most, label) => Math.max(most, label), 0) + 1).fill(0);
  for (const label of labels) counts[label]++;
  // What rounding takes from one class is owed by the next, so that small classes add up to the fraction.
  let owed = 0;
  const quotas = counts.map((count) => {
    owed += count * fraction;
    const quota = Math.max(Math.min(Math.round(owed), Math.ceil(count * fraction), count - 1), 0);
    owed -= quota;
    return quota;
  });
  const kept: number[] = [];
  const held: number[] = [];
  for (const sample of order) (quotas[labels[sample]]-- > 0 ? held : kept).push(sample);
  return [kept, held];
}

/** Holds out `fraction` of each class for testing, or of all samples if there are no classes. */
export function holdOut(
  { inputs, targets }: DataSplit,
  classes: readonly string[],
  fraction: number,
): Pick<LoadedDataset, "train" | "test"> {
  const labels = Array.from(targets.data() as ArrayLike<number | bigint>, (label) =>
    classes.length > 0 ? Number(label) : 0,
  );
  const [train, test] = chooseHeldOut(labels, fraction).map((samples) => {
    const indices = tensor(samples, { dtype: "int64" });
    return { inputs: inputs.indexSelect(0, indices), targets: targets.indexSelect(0, indices) };
  });
  return { train, test };
}
