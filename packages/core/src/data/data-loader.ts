import { describe, readOptions } from "../checks/options.js";
import { checkFunction, checkInteger, checkIntegers } from "../checks/values.js";
import { arange } from "../ops/creation/factories.js";
import { tensor } from "../ops/creation/from-data.js";
import { randperm } from "../ops/random/factories.js";
import type { Generator, GeneratorState } from "../tensor/generator.js";
import { checkTensor, Tensor } from "../tensor/tensor.js";
import type { AnyDataset } from "./dataset.js";
import { checkDataset, collate, type Dataset } from "./dataset.js";
import type { Sampler } from "./weighted-sampler.js";
import { checkGenerator } from "./weighted-sampler.js";

/** Chooses the samples of each batch of a pass, as int64 vectors of positions. */
export interface BatchSampler extends Iterable<Tensor> {
  /** The number of batches in a pass. */
  readonly length: number;
  /** Makes the next pass that of this number again. A loader that resumes calls it. */
  setEpoch?(epoch: number): void;
}

/** The options of `DataLoader`. */
export interface DataLoaderOptions<Sample = Tensor[], Batch = Sample> {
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
  /** Chooses the samples and their order in place of `shuffle`, as a `WeightedRandomSampler` does. */
  sampler?: Sampler;
  /** Makes a batch of its samples. Default: each field is stacked. */
  collateFn?: (samples: Sample[]) => Batch;
  /** How many batches of an async dataset `for await` reads ahead. Default: 2. */
  prefetch?: number;
}

/** How far a loader has come. */
export interface DataLoaderState {
  /** How many passes began before the present one, or the next. */
  pass: number;
  /** How many batches the present pass has given, or null between passes. */
  batches: number | null;
  /** The order of the present pass, unless a `batchSampler` chooses it. */
  order: Tensor | null;
  /** The state of the generator that it or its sampler was given. */
  generator: GeneratorState | null;
}

const DEFAULTS = {
  batchSize: 1,
  shuffle: false,
  dropLast: false,
  generator: undefined,
  batchSampler: undefined,
  sampler: undefined,
  collateFn: undefined,
  prefetch: 2,
};

/** Throws unless the option `name` is an iterable with a length, and none of those that it replaces is given. */
function checkSampler(options: Record<string, unknown>, name: string, replaced: readonly string[]): void {
  const sampler = options[name] as Sampler | undefined;
  if (sampler === undefined) return;
  if (typeof sampler?.[Symbol.iterator] !== "function" || !Number.isInteger(sampler.length)) {
    throw new TypeError(`DataLoader: ${name} must be an iterable with a length, got ${describe(sampler)}`);
  }
  const other = replaced.find((key) => options[key] !== undefined);
  if (other) throw new TypeError(`DataLoader: ${name} chooses the batches, so ${other} cannot be given too`);
}

/**
 * Goes through a dataset in batches, once for each `for … of` or `for await`. A batch is a copy, and may be changed in place.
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
export class DataLoader<
  Sample extends readonly Tensor[] = Tensor[],
  Batch = Sample,
  Source extends AnyDataset<Sample> = Dataset<Sample>,
> implements Iterable<Batch>, AsyncIterable<Batch>
{
  /** Where the samples come from. */
  readonly dataset: Source;
  /** Samples per batch, unless a `batchSampler` chooses them. */
  readonly batchSize: number;
  /** Whether each pass takes the samples in a new random order. */
  readonly shuffle: boolean;
  /** Whether a last batch that is not full is left out. */
  readonly dropLast: boolean;
  readonly #generator: Generator | undefined;
  readonly #batchSampler: BatchSampler | undefined;
  readonly #sampler: Sampler | undefined;
  readonly #collateFn: ((samples: never[]) => Batch) | undefined;
  readonly #prefetch: number;
  #position: Omit<DataLoaderState, "generator"> = { pass: 0, batches: null, order: null };
  #resumes = false;

  constructor(dataset: Source & AnyDataset<Sample>, options?: DataLoaderOptions<NoInfer<Sample>, Batch>) {
    const op = "DataLoader";
    checkDataset(op, dataset);
    const settings = readOptions(op, options, DEFAULTS);
    checkSampler({ ...options }, "batchSampler", ["batchSize", "shuffle", "dropLast", "generator", "sampler"]);
    checkSampler({ ...options }, "sampler", ["shuffle", "generator"]);
    this.dataset = dataset;
    this.batchSize = checkInteger(op, "batchSize", settings.batchSize, 1);
    this.shuffle = settings.shuffle;
    this.dropLast = settings.dropLast;
    this.#generator = checkGenerator(op, settings.generator ?? settings.sampler?.generator);
    this.#batchSampler = settings.batchSampler;
    this.#sampler = settings.sampler;
    this.#collateFn = settings.collateFn === undefined ? undefined : checkFunction(op, "collateFn", settings.collateFn);
    this.#prefetch = checkInteger(op, "prefetch", settings.prefetch, 0);
  }

  /** The number of batches in a pass. */
  get length(): number {
    if (this.#batchSampler) return this.#batchSampler.length;
    return (this.dropLast ? Math.floor : Math.ceil)((this.#sampler ?? this.dataset).length / this.batchSize);
  }

  /** How far it has come. A batch counts once it has been given out. */
  stateDict(): DataLoaderState {
    return { ...this.#position, generator: this.#generator?.getState() ?? null };
  }

  /** Makes the next pass the rest of the one that `stateDict` was called in, if it was called in one. */
  loadStateDict(state: DataLoaderState): void {
    const op = "DataLoader.loadStateDict";
    const { pass, batches, order, generator } = { ...state };
    checkInteger(op, "pass", pass, 0);
    const samples = (this.#sampler ?? this.dataset).length;
    const fitsOrder = this.#batchSampler ? order === null : order instanceof Tensor && order.numel() === samples;
    const fits = batches === null || (fitsOrder && checkInteger(op, "batches", batches, 0) <= this.length);
    if (!fits || !generator !== !this.#generator) throw new RangeError(`${op}: the state is that of another loader`);
    if (generator) this.#generator?.setState(generator);
    this.#batchSampler?.setEpoch?.(pass);
    this.#position = { pass, batches, order };
    this.#resumes = batches !== null;
  }

  /** Starts a pass. */
  *[Symbol.iterator](): IterableIterator<Batch> {
    for (const indices of this.#startPass()) {
      const batch = this.#collate(indices);
      if (batch instanceof Promise)
        throw new TypeError("DataLoader: this dataset is async; go through it with for await");
      this.#count();
      yield batch as Batch;
    }
    this.#endPass();
  }

  /** Starts a pass that reads ahead. */
  async *[Symbol.asyncIterator](): AsyncIterableIterator<Batch> {
    for (const pending of this.#readingAhead(this.#startPass())) {
      const batch = await pending;
      this.#count();
      if (batch !== null) yield batch as Batch;
    }
    this.#endPass();
  }

  *#readingAhead(batches: Iterable<Tensor>): IterableIterator<unknown> {
    const queue: unknown[] = [];
    for (const indices of batches) {
      const batch = this.#collate(indices);
      queue.push(batch);
      // A batch that is ready gains nothing by waiting, and its random numbers would come out of turn.
      const depth = batch instanceof Promise ? this.#prefetch : 0;
      while (queue.length > depth) yield queue.shift();
    }
    yield* queue;
  }

  #collate(indices: Tensor): unknown {
    const checked = checkTensor("DataLoader", indices, "each batch of the batchSampler");
    const batch = collate<Sample>(this.dataset, checked, this.#collateFn as ((samples: Sample[]) => Batch) | undefined);
    // It fails in its turn, or never if the loop ends before that.
    if (batch instanceof Promise) batch.catch(() => {});
    return batch;
  }

  #count(): void {
    this.#position.batches = (this.#position.batches ?? 0) + 1;
  }

  #endPass(): void {
    this.#position = { pass: this.#position.pass + 1, batches: null, order: null };
  }

  /** The positions of the batches that the pass has yet to give. */
  *#startPass(): IterableIterator<Tensor> {
    if (!this.#resumes) {
      if (this.#position.batches !== null) this.#endPass();
      this.#position = { pass: this.#position.pass, batches: 0, order: this.#batchSampler ? null : this.#drawOrder() };
    }
    this.#resumes = false;
    const { order } = this.#position;
    let done = this.#position.batches ?? 0;
    for (const indices of order ? this.#cut(order) : (this.#batchSampler as BatchSampler))
      if (done-- <= 0) yield indices;
  }

  #drawOrder(): Tensor {
    const { length } = this.dataset;
    if (!this.#sampler) return this.shuffle ? randperm(length, { generator: this.#generator }) : arange(length);
    const chosen = checkIntegers("DataLoader", "the sampler's positions", [...this.#sampler], 0);
    if (chosen.length === this.#sampler.length) return tensor(chosen, { dtype: "int64" });
    throw new RangeError(
      `DataLoader: the sampler has a length of ${this.#sampler.length}, but gave ${chosen.length} positions`,
    );
  }

  *#cut(order: Tensor): IterableIterator<Tensor> {
    const end = Math.min(order.numel(), this.length * this.batchSize);
    for (let start = 0; start < end; start += this.batchSize)
      yield order.narrow(0, start, Math.min(this.batchSize, end - start));
  }
}
