import { type Tensor, tensor } from "@x/core";
import type { AnyDataset } from "@x/core/data";
import { checkFinite, describe, formatShape, isFloating, sameShape } from "@x/core/internal";
import { crossEntropy, mseLoss } from "@x/nn/functional";
import { allTargets } from "./batches.js";
import type { FitSettings } from "./options.js";

/** A criterion, or a function, that gives the mean loss of a batch. */
export type Loss =
  { forward(outputs: Tensor, targets: Tensor): Tensor } | ((outputs: Tensor, targets: Tensor) => Tensor);

/** The mean loss of a batch. `hasClasses` is about the stored targets, which mixing may have made probabilities. */
export type BatchLoss = (outputs: Tensor, targets: Tensor, hasClasses: boolean) => Tensor;

/** Whether targets are classes. */
export const areClasses = (targets: Tensor): boolean => !isFloating(targets.dtype);

/** Outputs in the shape of their targets. Broadcasting [N, 1] against [N] would compare every pair. */
export function shapedLike(outputs: Tensor, targets: Tensor): Tensor {
  if (sameShape(outputs.shape, targets.shape)) return outputs;
  if (sameShape(outputs.shape, [...targets.shape, 1])) return outputs.squeeze(-1);
  const shapes = `outputs of ${formatShape(outputs.shape)} for ${targets.dtype} targets of ${formatShape(targets.shape)}`;
  throw new RangeError(`fit: the model gives ${shapes}; classes must be int64`);
}

/** The weights, scaled so that the mean training sample has the weight 1. */
async function readClassWeights(given: "balanced" | readonly number[], dataset: AnyDataset): Promise<number[]> {
  if (given !== "balanced" && !Array.isArray(given)) {
    throw new TypeError(`fit: classWeights must be "balanced" or an array of numbers, got ${describe(given)}`);
  }
  const targets = await allTargets(dataset);
  if (!areClasses(targets))
    throw new TypeError(`fit: classWeights needs int64 classes as targets, got ${targets.dtype}`);
  const counts = targets.flatten().bincount().toArray() as number[];
  const weights =
    given === "balanced"
      ? counts.map((count) => 1 / Math.max(count, 1))
      : given.map((weight) => checkFinite("fit", "each of classWeights", weight, 0));
  if (weights.length < counts.length)
    throw new RangeError(`fit: classWeights has ${weights.length} weights for ${counts.length} classes`);
  const mean = counts.reduce((sum, count, label) => sum + count * weights[label], 0) / targets.numel();
  if (mean === 0) throw new RangeError("fit: classWeights gives every sample the weight 0");
  return weights.map((weight) => weight / mean);
}

/** A mean over samples, and not over weights as in PyTorch, so that it does not depend on how a batch is shared out. */
function weightedCrossEntropy(outputs: Tensor, targets: Tensor, weights: readonly number[]): Tensor {
  // A class without training samples needs no weight.
  const all = Array.from({ length: Math.max(outputs.shape[1], weights.length) }, (_, label) => weights[label] ?? 1);
  const weight = tensor(all, { dtype: outputs.dtype, device: outputs.device });
  return crossEntropy(outputs, targets, { weight, reduction: "none" }).mean();
}

/** The loss that the options ask for. */
export async function chooseLoss({ loss, classWeights }: FitSettings, dataset: AnyDataset): Promise<BatchLoss> {
  if (typeof loss === "function") return (outputs, targets) => loss(outputs, targets);
  if (typeof loss?.forward === "function") return (outputs, targets) => loss.forward(outputs, targets);
  if (loss !== undefined) throw new TypeError(`fit: loss must be a criterion or a function, got ${describe(loss)}`);
  const weights = classWeights === undefined ? undefined : await readClassWeights(classWeights, dataset);
  return (outputs, targets, hasClasses) => {
    if (!hasClasses) return mseLoss(shapedLike(outputs, targets), targets);
    return weights ? weightedCrossEntropy(outputs, targets, weights) : crossEntropy(outputs, targets);
  };
}
