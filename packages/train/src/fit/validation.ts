import { noGrad, type Tensor } from "@x/core";
import { broadcast } from "@x/core/distributed";
import { checkInstance } from "@x/core/internal";
import {
  Accuracy,
  AveragePrecision,
  BaseMetric,
  BinaryConfusionMatrix,
  CategoricalConfusionMatrix,
  RocAuc,
} from "@x/metric";
import type { Layer } from "@x/nn";
import { type Batches, checkPair } from "./batches.js";
import { areClasses, type BatchLoss, shapedLike } from "./loss.js";
import type { FitSettings } from "./options.js";
import { evaluate } from "./predict.js";
import { RunningMean } from "./running-mean.js";

const TAKE_CLASSES = [Accuracy, BinaryConfusionMatrix, CategoricalConfusionMatrix];
const TAKE_SCORES = [RocAuc, AveragePrecision];
const COUNTS = ["count", "num_predictions"];

/** Throws unless every value is a metric. */
export function checkMetrics(metrics: FitSettings["metrics"]): void {
  for (const [name, metric] of Object.entries(metrics)) {
    checkInstance("fit", `the metric ${name}`, metric, BaseMetric);
    if (name === "loss") throw new RangeError('fit: a metric cannot be named "loss"');
  }
}

const areClassScores = (outputs: Tensor, targets: Tensor): boolean =>
  areClasses(targets) && outputs.ndim === targets.ndim + 1 && outputs.shape[1] > 1;

/** The outputs in the form that a metric takes. */
function readingFor(metric: BaseMetric, outputs: Tensor, targets: Tensor): Tensor {
  const isOneOf = (kinds: readonly (abstract new (...args: never[]) => BaseMetric)[]): boolean =>
    kinds.some((kind) => metric instanceof kind);
  if (!areClassScores(outputs, targets)) {
    const values = outputs.numel() === targets.numel() ? shapedLike(outputs, targets) : outputs;
    return isOneOf(TAKE_CLASSES) ? values.gt(0).to("int64") : values;
  }
  if (isOneOf(TAKE_CLASSES)) return outputs.argmax(1);
  return isOneOf(TAKE_SCORES) && outputs.shape[1] === 2 ? outputs.select(1, 1).sub(outputs.select(1, 0)) : outputs;
}

/** A metric's one figure under its name, or each of several as `name.figure`. */
function figuresOf(name: string, metric: BaseMetric): [string, number][] {
  const figures = Object.entries(metric.value()).filter(
    (entry): entry is [string, number] => typeof entry[1] === "number" && !COUNTS.includes(entry[0]),
  );
  return figures.map(([key, value]) => [figures.length === 1 ? name : `${name}.${key}`, value]);
}

/** The loss, the accuracy where there are classes, and the metrics, over all ranks. */
export async function validate(
  model: Layer,
  batches: Batches,
  loss: BatchLoss,
  { metrics, prepare }: FitSettings,
): Promise<Record<string, number>> {
  // Each rank has running statistics of its own, and those of rank 0 are the ones that are saved.
  broadcast(model.buffers());
  for (const metric of Object.values(metrics)) metric.reset();
  const [meanLoss, accuracy] = [new RunningMean(), new RunningMean()];
  for await (const batch of batches) {
    const [inputs, stored] = checkPair(batch);
    if (inputs.shape[0] === 0) continue;
    const outputs = evaluate(model, prepare(inputs));
    const targets = stored.to(outputs.device);
    meanLoss.add(noGrad(() => loss(outputs, targets, areClasses(targets))).item(), inputs.shape[0]);
    if (areClassScores(outputs, targets))
      accuracy.add(outputs.argmax(1).eq(targets).sum().item() / targets.numel(), targets.numel());
    for (const metric of Object.values(metrics)) metric.update(readingFor(metric, outputs, targets), targets);
  }
  const share = accuracy.overall();
  return {
    loss: meanLoss.overall(),
    ...(Number.isNaN(share) ? {} : { accuracy: share }),
    ...Object.fromEntries(Object.entries(metrics).flatMap(([name, metric]) => figuresOf(name, metric))),
  };
}
