import { describe, readOptions } from "../checks/options.js";
import { checkInteger } from "../checks/values.js";
import { arange } from "../ops/creation/factories.js";
import { randperm } from "../ops/random/factories.js";
import { Generator } from "../tensor/generator.js";
import { checkTensor, type Tensor } from "../tensor/tensor.js";
import { checkDataset, collate, type Dataset } from "./dataset.js";

/** Chooses the samples of each batch of a pass, as int64 vectors of positions. */
export interface BatchSampler extends Iterable<Tensor> {
  /** The number of batches in a pass. */
  readonly length: number;
}

/** The options of `DataLoader`. */
export interface DataLoaderOptions {
  /** Samples per batch. Default: 1. */
  batchSize?: number;
  /** Whether each pass takes the samples in a new random order. Default: false. */
  shuffle?: boolean;
  /** Whether to leave out a last batch that is not full. Default: false. */
  dropLast?: boolean;
  /** The source of the order. Default: the generator that `manualSeed` sets. */
  generator?: Generator;
  /** Chooses the batches in place of all other options, as a `DistributedSampler` does. */
  batchSampler?: BatchSampler;
}

const DEFAULTS = { batchSize: 1, shuffle: false, dropLast: false, generator: undefined, batchSampler: undefined };

function checkSampler(op: string, { batchSampler, ...others }: DataLoaderOptions): void {
  if (typeof batchSampler?.[Symbol.iterator] !== "function" || !Number.isInteger(batchSampler.length)) {
    throw new TypeError(`${op}: batchSampler must be an iterable with a length, got ${describe(batchSampler)}`);
  }
  const [other] = Object.entries(others).find(([, value]) => value !== undefined) ?? [];
  if (other) throw new TypeError(`${op}: batchSampler chooses the batches, so ${other} cannot be given too`);
}

/**
 * Goes through a dataset in batches, once for each `for … of`. A batch is a copy, and may be changed in place.
 *
 * @example
 * ```ts
 * import { randint, randn } from "@x/core";
 * import { DataLoader, TensorDataset } from "@x/core/data";
 *
 * const loader = new DataLoader(new TensorDataset(randn([100, 4]), randint(0, 3, [100])), { batchSize: 32 });
 * for (const [inputs, targets] of loader) console.log(inputs.shape, targets.shape);
 * ```
 */
export class DataLoader<Sample extends readonly Tensor[] = Tensor[]> implements Iterable<Sample> {
  /** Where the samples come from. */
  readonly dataset: Dataset<Sample>;
  /** Samples per batch, unless a `batchSampler` chooses them. */
  readonly batchSize: number;
  /** Whether each pass takes the samples in a new random order. */
  readonly shuffle: boolean;
  /** Whether a last batch that is not full is left out. */
  readonly dropLast: boolean;
  readonly #generator: Generator | undefined;
  readonly #batchSampler: BatchSampler | undefined;

  constructor(dataset: Dataset<Sample>, options?: DataLoaderOptions) {
    const op = "DataLoader";
    checkDataset(op, dataset);
    const settings = readOptions(op, options, DEFAULTS);
    if (options?.batchSampler !== undefined) checkSampler(op, options);
    if (settings.generator !== undefined && !(settings.generator instanceof Generator)) {
      throw new TypeError(`${op}: generator must be a Generator, got ${describe(settings.generator)}`);
    }
    this.dataset = dataset;
    this.batchSize = checkInteger(op, "batchSize", settings.batchSize, 1);
    this.shuffle = settings.shuffle;
    this.dropLast = settings.dropLast;
    this.#generator = settings.generator;
    this.#batchSampler = settings.batchSampler;
  }

  /** The number of batches in a pass. */
  get length(): number {
    if (this.#batchSampler) return this.#batchSampler.length;
    return (this.dropLast ? Math.floor : Math.ceil)(this.dataset.length / this.batchSize);
  }

  /** Starts a pass. */
  *[Symbol.iterator](): IterableIterator<Sample> {
    for (const indices of this.#batchSampler ?? this.#ownBatches()) {
      yield collate(this.dataset, checkTensor("DataLoader", indices, "each batch of the batchSampler"));
    }
  }

  *#ownBatches(): IterableIterator<Tensor> {
    const [samples, batches] = [this.dataset.length, this.length];
    const order = this.shuffle ? randperm(samples, { generator: this.#generator }) : arange(samples);
    for (let start = 0; start < batches * this.batchSize; start += this.batchSize) {
      yield order.narrow(0, start, Math.min(this.batchSize, samples - start));
    }
  }
}
