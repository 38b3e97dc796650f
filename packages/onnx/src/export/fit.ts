// Finds the formula by which a number follows the sizes of tensors.

import type { Varying } from "./varying.js";

/** Products are tried among this many dimensions: those of the inputs, and then those that came first. */
const MAX_FACTORS = 8;
const MAX_DIVISOR = 64;
const POWERS = [-1, 0.5, -0.5];

/** `(scale · (Π factors)^power + offset + sign · addend) / divisor`, where the division rounds down. */
export interface Formula {
  readonly factors: readonly Varying[];
  readonly scale: number;
  readonly offset?: number;
  readonly power?: number;
  readonly divisor?: number;
  readonly addend?: { readonly dimension: Varying; readonly sign: number };
}

function productAt(factors: readonly Varying[], trace: number): number {
  return factors.reduce((product, { samples }) => product * samples[trace], 1);
}

function holds({ factors, scale, offset = 0, power = 1, divisor, addend }: Formula, { samples }: Varying): boolean {
  return samples.every((sample, trace) => {
    const sum =
      scale * productAt(factors, trace) ** power +
      offset +
      (addend ? addend.sign * addend.dimension.samples[trace] : 0);
    const value = divisor ? Math.floor(sum / divisor) : sum;
    return Math.abs(value - sample) <= (Number.isInteger(sample) ? 1e-9 : 2e-7 * Math.abs(sample));
  });
}

/** The formulas that the first samples suggest, the simplest first. */
function* candidates({ samples }: Varying, dimensions: readonly Varying[]): Generator<Formula> {
  const isWhole = samples.every(Number.isInteger);
  const few = dimensions.slice(0, MAX_FACTORS);
  const singles = dimensions.map((dimension) => [dimension]);
  const pairs = few.flatMap((first, index) => few.slice(index).map((second) => [first, second]));
  const products = [...singles, ...pairs, ...pairs.flatMap((pair) => few.map((third) => [...pair, third]))];
  const other = samples.findIndex((sample) => sample !== samples[0]);

  for (const factors of singles) yield { factors, scale: 1 };
  for (const factors of products) {
    const scale = (samples[other] - samples[0]) / (productAt(factors, other) - productAt(factors, 0));
    if (isWhole && !Number.isInteger(scale)) continue;
    yield { factors, scale };
    yield { factors, scale, offset: samples[0] - scale * productAt(factors, 0) };
  }
  for (const factors of isWhole ? [] : products) {
    for (const power of POWERS) yield { factors, power, scale: samples[0] / productAt(factors, 0) ** power };
  }
  for (const [first, dimension] of isWhole ? pairs : []) {
    for (const [scale, sign] of [
      [1, 1],
      [1, -1],
      [-1, 1],
    ]) {
      const offset = samples[0] - scale * first.samples[0] - sign * dimension.samples[0];
      yield { factors: [first], scale, offset, addend: { dimension, sign } };
    }
  }
  for (let divisor = 2; isWhole && divisor <= MAX_DIVISOR; divisor++) {
    // Rounding down and rounding up.
    for (const factors of singles) yield* [0, divisor - 1].map((offset) => ({ factors, scale: 1, offset, divisor }));
  }
}

/** A formula over `dimensions` that gives every sample of `target`, if there is a simple one. */
export function fit(target: Varying, dimensions: readonly Varying[]): Formula | undefined {
  for (const formula of candidates(target, dimensions)) if (holds(formula, target)) return formula;
  return undefined;
}
