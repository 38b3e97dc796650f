// The network and the training for a table, by each method.

import { linspace, type Tensor } from "@x/core";
import { type DataSplit, TensorDataset } from "@x/core/data";
import { MonoForwardNet } from "@x/ff";
import { Module } from "@x/nn";
import { outputsOf } from "../../fit/learner.js";
import { type Problem, within } from "../problem.js";
import { Ensemble } from "./ensemble.js";
import type { BinnedFeatures } from "./features.js";

/** The rows and targets of each split. */
export type TableSplits = Readonly<Record<keyof Problem["splits"], DataSplit>>;

type Recipe = Pick<Problem, "network" | "trained" | "served" | "recipe" | "splits" | "finish">;

const FF_UNITS = 256;
/** Forward-Forward only classifies, so a number is predicted as the mean over this many ranges. */
const FF_RANGES = 32;

const datasetOf = ({ inputs, targets }: DataSplit): TensorDataset => new TensorDataset(inputs, targets);

/** The pace of a training of about `steps` batches. */
function paceFor({ targets }: DataSplit, steps: number): { batchSize: number; epochs: number } {
  const rows = targets.numel();
  const batchSize = rows > 20_000 ? 256 : within(rows / 4, 4, 128);
  return { batchSize, epochs: within((steps * batchSize) / rows, 20, 200) };
}

/** An ensemble of perceptrons. */
export function byBackpropagation(
  splits: TableSplits,
  features: BinnedFeatures,
  classCount: number,
  balance: boolean,
): Recipe {
  const { targets } = splits.training;
  const model = new Ensemble(features, classCount, targets);
  const counts = balance ? targets.bincount({ minlength: classCount }).clamp({ min: 1 }).to("float32") : null;
  const weight = counts?.reciprocal().mul(targets.numel() / classCount) ?? null;
  const weighMembers = (): void => model.weighMembers(splits.validation, weight);
  return {
    network: "an ensemble of perceptrons",
    trained: model,
    served: model,
    splits: {
      training: datasetOf(splits.training),
      validation: datasetOf(splits.validation),
      test: datasetOf(splits.test),
    },
    recipe: {
      ...paceFor(splits.training, 1000),
      learningRate: 1e-2,
      schedule: "cosine",
      loss: (outputs, expected) => model.loss(outputs, expected, weight),
      onEpoch: weighMembers,
    },
    finish: weighMembers,
  };
}

/** Layers that train themselves on binned features. For regression, their classes are ranges with these `means`. */
class LayerwiseModel extends Module {
  constructor(
    readonly features: BinnedFeatures,
    readonly net: MonoForwardNet,
    readonly means: Tensor | null,
  ) {
    super();
  }

  forward(rows: Tensor): Tensor {
    const scores = outputsOf(this.net, this.features.forward(rows));
    return this.means ? scores.softmax(1).mul(this.means).sum(1) : scores;
  }
}

/** Ranges of equally many values: a function that gives each value's range, and the mean of each range. */
function rangesOf(values: Tensor): { rangeOf: (values: Tensor) => Tensor; means: Tensor } {
  const count = within(values.numel() / 20, 2, FF_RANGES);
  const starts = values.quantile(linspace(0, 1, count + 1)).narrow(0, 1, count - 1);
  const rangeOf = (some: Tensor): Tensor => some.unsqueeze(1).gt(starts).sum(1);
  const ranges = rangeOf(values);
  const sums = ranges.bincount({ weights: values, minlength: count });
  return { rangeOf, means: sums.div(ranges.bincount({ minlength: count }).clamp({ min: 1 })).to("float32") };
}

/** A Mono-Forward network. */
export function byForwardForward(splits: TableSplits, binned: BinnedFeatures, classCount: number): Recipe {
  const ranges = classCount > 0 ? undefined : rangesOf(splits.training.targets);
  const net = MonoForwardNet.fromDimensions([binned.width, FF_UNITS, FF_UNITS, ranges?.means.numel() ?? classCount]);
  const classified = ({ inputs, targets }: DataSplit): TensorDataset =>
    datasetOf({ inputs, targets: ranges?.rangeOf(targets) ?? targets });
  return {
    network: "a Mono-Forward network",
    trained: net,
    served: new LayerwiseModel(binned, net, ranges?.means ?? null),
    splits: {
      training: classified(splits.training),
      validation: classified(splits.validation),
      test: datasetOf(splits.test),
    },
    recipe: {
      ...paceFor(splits.training, 2000),
      schedule: "cosine",
      prepare: (rows) => binned.forward(rows),
      earlyStopping: { patience: 16 },
    },
  };
}
