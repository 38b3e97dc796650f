import { describe } from "../checks/options.js";
import { checkInteger } from "../checks/values.js";
import { currentWatcher } from "./watch.js";

/** All that decides a generator's future values. It is plain JSON. */
export interface GeneratorState {
  seed: number;
  /** How many draws have been made. */
  offset: number;
}

/** A stream of random numbers (Philox). A seed gives the same values at any thread count. */
export class Generator {
  #seed = 0;
  #offset = 0;

  /** Starts from `seed`, a safe integer, or by default from an unpredictable one. */
  constructor(seed: number = Math.floor(Math.random() * 2 ** 48)) {
    this.manualSeed(seed);
    // Deep comparisons read only own properties, and would otherwise find all generators equal.
    Object.defineProperty(this, "state", { enumerable: true, configurable: true, get: () => this.getState() });
  }

  /** Restarts from `seed`, and returns the generator. */
  manualSeed(seed: number): this {
    return this.setState({ seed, offset: 0 });
  }

  /** The seed that it last started from. */
  initialSeed(): number {
    return this.#seed;
  }

  /** The position in the stream, for `setState`. */
  getState(): GeneratorState {
    return { seed: this.#seed, offset: this.#offset };
  }

  /** Goes on from a state that `getState` gave, and returns the generator. */
  setState(state: GeneratorState): this {
    const seed = checkInteger("Generator", "the seed", state?.seed);
    this.#offset = checkInteger("Generator", "the offset", state.offset, 0);
    this.#seed = seed;
    return this;
  }
}

/** The generator of every random operation that is not given one. */
export const defaultGenerator: Generator = new Generator();

/** Restarts the default generator from `seed`, and returns it. */
export function manualSeed(seed: number): Generator {
  return defaultGenerator.manualSeed(seed);
}

let drawLogs: readonly Map<Generator, GeneratorState>[] = [];

/** Runs `body`, and notes in `log` the state that each generator had before its first draw there. */
export function logDraws<Result>(log: Map<Generator, GeneratorState>, body: () => Result): Result {
  const outer = drawLogs;
  drawLogs = [...outer, log];
  try {
    return body();
  } finally {
    drawLogs = outer;
  }
}

/** Takes the next draw of a generator. One draw fills a tensor of any size. */
export function nextDraw(op: string, generator: Generator = defaultGenerator): GeneratorState {
  currentWatcher()?.beforeDraw(op);
  if (!(generator instanceof Generator)) throw new TypeError(`${op}: expected a Generator, got ${describe(generator)}`);
  const state = generator.getState();
  for (const log of drawLogs) if (!log.has(generator)) log.set(generator, state);
  generator.setState({ seed: state.seed, offset: state.offset + 1 });
  return state;
}
