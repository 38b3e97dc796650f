import { Catalog } from "@x/core/internal";
import type { Buildable, Config, RegisterClassOptions } from "../config.js";
import { Accuracy, TopKAccuracy } from "./accuracy.js";
import { BaseMetric } from "./base.js";
import { BinaryConfusionMatrix, CategoricalConfusionMatrix } from "./confusion-matrix.js";
import { CategoricalCrossEntropy } from "./cross-entropy.js";
import { R2Score } from "./r2-score.js";
import { AveragePrecision, RocAuc } from "./ranking.js";
import * as regression from "./regression.js";

const metrics = new Catalog<BaseMetric>({ kind: "Metric", base: BaseMetric, dropsNull: true }, [
  Accuracy,
  AveragePrecision,
  BinaryConfusionMatrix,
  CategoricalCrossEntropy,
  R2Score,
  RocAuc,
  TopKAccuracy,
  regression.AbsoluteError,
  regression.AbsoluteRelativeError,
  regression.LogCoshError,
  regression.NormalizedMeanSquaredError,
  regression.RootMeanSquaredError,
  regression.SquaredAsinhError,
  regression.SquaredError,
  regression.SquaredLogError,
  regression.SymmetricAbsoluteRelativeError,
]);
metrics.register(CategoricalConfusionMatrix, { positional: ["numClasses"] });

/** Returns a metric as it is, and builds the one that a config names. */
export function setupMetric(metric: BaseMetric | Config): BaseMetric {
  return metrics.setup(metric);
}

/** Lets configs name a metric class of your own. */
export function registerMetric(type: Buildable<BaseMetric>, options?: RegisterClassOptions): void {
  metrics.register(type, options);
}
