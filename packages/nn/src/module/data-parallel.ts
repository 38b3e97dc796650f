import { isGradEnabled, Tensor } from "@x/core";
import { broadcast, worldSize } from "@x/core/distributed";
import {
  afterBackward,
  averageGradients,
  checkFunction,
  checkInteger,
  defineSignature,
  describe,
  readOptions,
} from "@x/core/internal";
import { type Layer, Module } from "./module.js";

/** The options of `DistributedDataParallel`. */
export interface DistributedDataParallelOptions<Inputs extends unknown[] = unknown[]> {
  /** How many samples the loss of these inputs is a mean over. Default: the first size of the first input. */
  countSamples?: (...inputs: Inputs) => number;
}

const OP = "DistributedDataParallel";

function firstSize(...[first]: unknown[]): number {
  if (first instanceof Tensor && first.ndim > 0) return first.shape[0];
  throw new TypeError(`${OP}: cannot count the samples in ${describe(first)}; pass the option countSamples`);
}

/**
 * Trains one module on several ranks, each with its part of a batch. All start from the state of rank 0, and each
 * `backward` ends by averaging the gradients, weighted by the samples in each rank's latest `forward`. Buffers, such as
 * the statistics of batch norm, then stay per rank. Every rank must build it, and call `backward` equally often.
 */
export class DistributedDataParallel<Wrapped extends Module = Layer> extends Module {
  /** @internal */
  static readonly signature = defineSignature<DistributedDataParallel>({
    positional: ["module"],
    derived: (wrapper) => ({ countSamples: wrapper.#countSamples }),
  });

  /** The module that is trained. Save its state, whose keys lack the prefix `module.`. */
  readonly module: Wrapped;
  readonly #countSamples: (...inputs: Parameters<Wrapped["forward"]>) => number;

  constructor(module: Wrapped, options?: DistributedDataParallelOptions<Parameters<Wrapped["forward"]>>) {
    super();
    if (!(module instanceof Module)) throw new TypeError(`${OP}: expected a Module, got ${describe(module)}`);
    const { countSamples = firstSize } = readOptions(OP, options, { countSamples: undefined });
    this.module = module;
    this.#countSamples = checkFunction(OP, "countSamples", countSamples);
    broadcast([...module.parameters(), ...module.buffers()]);
  }

  /** Runs the module on this rank's part of a batch, which may be empty. It sends nothing. */
  forward(...inputs: Parameters<Wrapped["forward"]>): ReturnType<Wrapped["forward"]> {
    if (isGradEnabled()) {
      // Counted on one rank too, so that a mistake shows before the job is launched.
      const samples = checkInteger(OP, "the number of samples", this.#countSamples(...inputs), 0);
      const trained = worldSize() > 1 ? this.module.parameters().filter(({ requiresGrad }) => requiresGrad) : [];
      afterBackward(trained, () => averageGradients(trained, samples));
    }
    return this.module.forward(...inputs) as ReturnType<Wrapped["forward"]>;
  }
}
