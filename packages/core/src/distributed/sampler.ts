import { readOptions } from "../checks/options.js";
import { checkInteger } from "../checks/values.js";
import type { BatchSampler } from "../data/data-loader.js";
import type { AnyDataset } from "../data/dataset.js";
import { checkDataset } from "../data/dataset.js";
import { arange } from "../ops/creation/factories.js";
import { randperm } from "../ops/random/factories.js";
import { Generator } from "../tensor/generator.js";
import type { Tensor } from "../tensor/tensor.js";
import { shareOf } from "./ranks.js";

/** The options of `DistributedSampler`. */
export interface DistributedSamplerOptions {
  /** Whether each epoch takes the samples in a new random order. Default: false. */
  shuffle?: boolean;
  /** Decides the orders, and must be the same on every rank. Default: 0. */
  seed?: number;
  /** Whether to leave out a last batch that is not full. Default: false. */
  dropLast?: boolean;
}

/**
 * Cuts a dataset into batches that do not depend on the number of ranks, and gives this rank its part of each. No
 * sample is repeated to even the parts out, so a part can be empty. It is a `DataLoader`'s `batchSampler`.
 */
export class DistributedSampler implements BatchSampler {
  /** Samples per batch, over all ranks. */
  readonly batchSize: number;
  readonly #samples: number;
  readonly #settings: Required<DistributedSamplerOptions>;
  #epoch = 0;

  constructor(dataset: AnyDataset<readonly Tensor[]>, batchSize: number, options?: DistributedSamplerOptions) {
    const op = "DistributedSampler";
    checkDataset(op, dataset);
    this.batchSize = checkInteger(op, "batchSize", batchSize, 1);
    this.#samples = dataset.length;
    this.#settings = readOptions(op, options, { shuffle: false, seed: 0, dropLast: false });
    checkInteger(op, "seed", this.#settings.seed);
  }

  /** The number of batches in a pass, which is the same on every rank. */
  get length(): number {
    return (this.#settings.dropLast ? Math.floor : Math.ceil)(this.#samples / this.batchSize);
  }

  /** Makes the next pass that of `epoch`, to resume a training. Each pass goes on to the next epoch by itself. */
  setEpoch(epoch: number): void {
    this.#epoch = checkInteger("setEpoch", "epoch", epoch, 0);
  }

  /** Starts a pass. */
  *[Symbol.iterator](): IterableIterator<Tensor> {
    const { shuffle, seed } = this.#settings;
    const generator = new Generator(seed).setState({ seed, offset: this.#epoch++ });
    const order = shuffle ? randperm(this.#samples, { generator }) : arange(this.#samples);
    for (let first = 0; first < this.length * this.batchSize; first += this.batchSize) {
      const [start, length] = shareOf(Math.min(this.batchSize, this.#samples - first));
      yield order.narrow(0, first + start, length);
    }
  }
}
