import { cat, Tensor, tensor } from "@x/core";
import { type AnyDataset, DataLoader, type DataSplit, ImageFiles, TensorDataset } from "@x/core/data";
import { DistributedSampler } from "@x/core/distributed";
import { describe } from "@x/core/internal";

/** A loader of `[inputs, targets]`. */
export type Batches = DataLoader<Tensor[], Tensor[], AnyDataset>;

/** Inputs with their targets: as two tensors, as a dataset of pairs, or as a loader of them. */
export type TrainingData = DataSplit | AnyDataset | Batches;

function datasetOf(name: string, data: DataSplit | AnyDataset): AnyDataset {
  const { inputs, targets, get } = Object(data);
  if (typeof get === "function") return data as AnyDataset;
  if (inputs instanceof Tensor && targets instanceof Tensor) return new TensorDataset(inputs, targets);
  throw new TypeError(`fit: ${name} must be { inputs, targets }, a dataset or a DataLoader, got ${describe(data)}`);
}

/** This rank's part of each batch. With a `seed` they are shuffled, in the same way on any number of ranks. */
export function batchesOf(name: string, data: TrainingData, batchSize: number, seed?: number): Batches {
  const dataset = data instanceof DataLoader ? data.dataset : datasetOf(name, data);
  if (dataset.length === 0) throw new RangeError(`fit: ${name} has no samples`);
  if (data instanceof DataLoader) return data;
  const batchSampler = new DistributedSampler(dataset, batchSize, { shuffle: seed !== undefined, seed });
  return new DataLoader(dataset, { batchSampler });
}

/** Returns `batch`, or throws unless it is inputs and targets. */
export function checkPair(batch: unknown): [inputs: Tensor, targets: Tensor] {
  if (Array.isArray(batch) && batch.length === 2 && batch.every((field) => field instanceof Tensor))
    return [batch[0], batch[1]];
  throw new TypeError(`fit: expected a batch of [inputs, targets], got ${describe(batch)}`);
}

/** The targets of all samples. Only a dataset of an unknown kind is read for them. */
export async function allTargets(dataset: AnyDataset): Promise<Tensor> {
  if (dataset instanceof ImageFiles) return dataset.targets;
  if (dataset instanceof TensorDataset) return checkPair(dataset.tensors)[1];
  const parts: Tensor[] = [];
  for await (const batch of new DataLoader(dataset, { batchSize: 64 })) parts.push(checkPair(batch)[1]);
  return parts.length > 0 ? cat(parts) : tensor([], { dtype: "int64" });
}
