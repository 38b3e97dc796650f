import { describe, readOptions } from "../checks/options.js";
import { checkInteger } from "../checks/values.js";
import { tensor } from "../ops/creation/from-data.js";
import type { RandomOptions } from "../ops/random/draw.js";
import { Generator } from "../tensor/generator.js";
import { Tensor } from "../tensor/tensor.js";
/** Chooses the samples of a pass, in their order. */
export interface Sampler extends Iterable<number> {
  /** The number of samples in a pass. */
  readonly length: number;
  /** Its own source of chance, which a loader saves with its state. */
  readonly generator?: Generator;
}

/** Returns `generator`, or throws unless it is one or left out. */
export function checkGenerator(op: string, generator: unknown): Generator | undefined {
  if (generator === undefined || generator instanceof Generator) return generator;
  throw new TypeError(`${op}: generator must be a Generator, got ${describe(generator)}`);
}

/** Draws `numSamples` samples for each pass, each with a chance in proportion to its weight. It is a `DataLoader`'s `sampler`. */
export class WeightedRandomSampler implements Sampler {
  readonly length: number;
  readonly generator: Generator | undefined;
  readonly #weights: Tensor;
  readonly #replacement: boolean;

  /** With `replacement`, the default, a pass may take a sample several times. */
  constructor(
    weights: Tensor | readonly number[],
    numSamples: number,
    options?: RandomOptions & { replacement?: boolean },
  ) {
    const op = "WeightedRandomSampler";
    const { replacement, generator } = readOptions(op, options, { replacement: true, generator: undefined });
    const given = weights instanceof Tensor ? weights : tensor(weights, { dtype: "float64" });
    this.#weights = given.detach().to({ dtype: "float64", device: "cpu" }).clone();
    this.#replacement = replacement;
    this.length = checkInteger(op, "numSamples", numSamples, 1);
    this.generator = checkGenerator(op, generator);
    const needed = replacement ? 1 : numSamples;
    const isValid = this.#weights.ge(0).logicalAnd(this.#weights.isfinite()).all().item();
    if (given.ndim !== 1 || !isValid || this.#weights.gt(0).sum().item() < needed) {
      throw new RangeError(
        `${op}: weights must be a vector of finite numbers that are not negative, with at least ${needed} above 0`,
      );
    }
  }

  /** Starts a pass. */
  [Symbol.iterator](): Iterator<number> {
    const drawn = this.#weights.multinomial(this.length, { replacement: this.#replacement, generator: this.generator });
    return (drawn.toArray() as number[]).values();
  }
}
