// A number that follows a free dimension is known by the values that it had in each trace.

/** A number that differs from one trace to another. Two with the same samples are one object. */
export class Varying {
  readonly samples: readonly number[];

  constructor(samples: readonly number[]) {
    this.samples = samples;
  }
}

/** A size or any other number, fixed or not. */
export type Size = number | Varying;

/** The numbers of one set of traces. */
export class Samples {
  readonly count: number;
  readonly #known = new Map<string, Varying>();

  constructor(count: number) {
    this.count = count;
  }

  /** The number that had these values. */
  sizeFrom(samples: readonly number[]): Size {
    if (samples.every((sample) => sample === samples[0] || Object.is(sample, samples[0]))) return samples[0];
    const key = samples.join();
    const varying = this.#known.get(key) ?? new Varying(samples);
    this.#known.set(key, varying);
    return varying;
  }

  /** What `formula` gives for `sizes`. */
  compute(formula: (...values: number[]) => number, ...sizes: readonly Size[]): Size {
    const at = (trace: number) => sizes.map((size) => (size instanceof Varying ? size.samples[trace] : size));
    return this.sizeFrom(Array.from({ length: this.count }, (_, trace) => formula(...at(trace))));
  }

  /** The product of `sizes`. */
  product(sizes: readonly Size[]): Size {
    return this.compute((...factors) => factors.reduce((product, factor) => product * factor, 1), ...sizes);
  }
}

/** Thrown where a graph that holds for all sizes cannot be written. The exporter adds the operation's name. */
export class NotFreeError extends Error {
  /** What differs from one trace to another, if it is a number. */
  readonly varying: Varying | undefined;

  constructor(why: string, varying?: Varying) {
    super(why);
    this.varying = varying;
  }
}
