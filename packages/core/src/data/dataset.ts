import { checkInteger, checkIntegers } from "../checks/values.js";
import "../methods/install.js";
import { describe } from "../checks/options.js";
import { tensor } from "../ops/creation/from-data.js";
import { stack } from "../ops/indexing/join.js";
import { formatShape } from "../tensor/shape.js";
import { checkTensor, Tensor } from "../tensor/tensor.js";

/** Numbered samples, each an array of tensors such as `[input, target]`. */
export interface Dataset<Sample extends readonly Tensor[] = Tensor[]> {
  /** The number of samples. */
  readonly length: number;
  /** One sample. */
  get(index: number): Sample;
  /** The samples at the positions in an int64 vector, stacked. Without it, a batch calls `get` for each. */
  getBatch?(indices: Tensor): Sample;
}

/** A dataset whose samples take time to get, such as files. Go through it with `for await`. */
export interface AsyncDataset<Sample extends readonly Tensor[] = Tensor[]> {
  /** The number of samples. */
  readonly length: number;
  /** One sample, or null for one that is to be left out of its batch. */
  get(index: number): Promise<Sample | null>;
}

/** Either kind of dataset. */
export type AnyDataset<Sample extends readonly Tensor[] = Tensor[]> = Dataset<Sample> | AsyncDataset<Sample>;

/** Throws unless `dataset` has a `length` and a `get`. */
export function checkDataset(op: string, dataset: AnyDataset<readonly Tensor[]>): void {
  if (typeof dataset?.get !== "function") {
    throw new TypeError(
      `${op}: expected a dataset such as new TensorDataset(inputs, targets), got ${describe(dataset)}`,
    );
  }
  checkInteger(op, "the dataset's length", dataset.length, 0);
}

/** Turns a possibly negative index into a position. */
export function samplePosition(op: string, index: number, length: number): number {
  if (checkInteger(op, "the index", index) >= -length && index < length) return index < 0 ? index + length : index;
  throw new RangeError(`${op}: index ${index} is out of range for ${length} samples`);
}

/** Stacks each field of some samples along a new first dimension. */
function stackSamples(samples: readonly (readonly Tensor[])[]): Tensor[] {
  const odd = samples.findIndex((sample) => !Array.isArray(sample) || sample.length !== samples[0].length);
  if (odd < 0) return samples[0].map((_, field) => stack(samples.map((sample) => sample[field])));
  throw new TypeError(`DataLoader: get must give arrays of equally many tensors, got ${describe(samples[odd])}`);
}

/**
 * The batch of the samples at `indices`, or a promise of it if `get` gives promises. It is null if all of them are left
 * out. By default the samples are stacked.
 */
export function collate<Sample extends readonly Tensor[]>(
  dataset: AnyDataset<Sample>,
  indices: Tensor,
  collateFn?: (samples: Sample[]) => unknown,
): unknown {
  if (!collateFn && "getBatch" in dataset && dataset.getBatch) return dataset.getBatch(indices);
  // An empty batch takes its shapes and dtypes from the first sample.
  const isEmpty = indices.numel() === 0 && !collateFn;
  const samples = (isEmpty ? [0] : (indices.toArray() as number[])).map((index) => dataset.get(index));
  const join = (ready: Sample[]): unknown => {
    if (collateFn) return collateFn(ready);
    return stackSamples(ready).map((field) => (isEmpty ? field.narrow(0, 0, 0) : field));
  };
  if (!samples.some((sample) => sample instanceof Promise)) return join(samples as Sample[]);
  return Promise.all(samples).then((ready) => {
    const kept = ready.filter((sample) => sample !== null);
    return kept.length > 0 ? join(kept as Sample[]) : null;
  });
}

/** A dataset whose sample `i` is row `i` of each of its tensors. */
export class TensorDataset implements Dataset {
  /** The tensors, which are not copied. */
  readonly tensors: readonly Tensor[];
  /** The number of samples. */
  readonly length: number;

  constructor(...tensors: Tensor[]) {
    if (tensors.length === 0) throw new TypeError("TensorDataset: expected at least one tensor");
    const shapes = tensors.map((field) => checkTensor("TensorDataset", field, "each argument").shape);
    if (shapes.some((shape) => shape.length === 0 || shape[0] !== shapes[0][0])) {
      throw new RangeError(
        `TensorDataset: the tensors must share their first size, got ${shapes.map(formatShape).join(", ")}`,
      );
    }
    this.tensors = tensors;
    this.length = shapes[0][0];
  }

  /** Row `index` of each tensor, as views. */
  get(index: number): Tensor[] {
    const position = samplePosition("TensorDataset", index, this.length);
    return this.tensors.map((field) => field.select(0, position));
  }

  /** A copy of the rows at `indices` of each tensor. */
  getBatch(indices: Tensor): Tensor[] {
    checkTensor("TensorDataset", indices, "indices");
    return this.tensors.map((field) => field.indexSelect(0, indices.to(field.device)));
  }
}

/** Some samples of another dataset. */
export class Subset<Sample extends readonly Tensor[] = Tensor[]> implements Dataset<Sample> {
  /** The whole dataset. */
  readonly dataset: Dataset<Sample>;
  /** The positions in `dataset`, as an int64 vector. */
  readonly indices: Tensor;
  /** The number of samples. */
  readonly length: number;

  constructor(dataset: Dataset<Sample>, indices: Tensor | readonly number[]) {
    checkDataset("Subset", dataset);
    const positions =
      indices instanceof Tensor ? indices : tensor(checkIntegers("Subset", "indices", indices), { dtype: "int64" });
    if (positions.dtype !== "int64" || positions.ndim !== 1) {
      throw new TypeError(
        `Subset: indices must be an int64 vector, got ${positions.dtype} ${formatShape(positions.shape)}`,
      );
    }
    this.length = positions.numel();
    if (this.length > 0) {
      for (const end of [positions.amin(), positions.amax()])
        samplePosition("Subset", Number(end.item()), dataset.length);
    }
    this.dataset = dataset;
    this.indices = positions.remainder(Math.max(dataset.length, 1));
  }

  /** One sample. */
  get(index: number): Sample {
    const position = samplePosition("Subset", index, this.length);
    return this.dataset.get(Number(this.indices.select(0, position).item()));
  }

  /** The samples at `indices`, stacked. */
  getBatch(indices: Tensor): Sample {
    return collate(this.dataset, this.indices.indexSelect(0, indices.to(this.indices.device))) as Sample;
  }
}
