import { describe, readOptions } from "../checks/options.js";
import type { RandomOptions } from "../ops/random/draw.js";
import { randperm } from "../ops/random/factories.js";
import { formatShape } from "../tensor/shape.js";
import type { Tensor } from "../tensor/tensor.js";
import { checkDataset, type Dataset, Subset } from "./dataset.js";

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function splitSizes(lengths: readonly number[], samples: number): number[] {
  if (!Array.isArray(lengths) || !lengths.every((length) => typeof length === "number" && length >= 0)) {
    throw new TypeError(
      `randomSplit: lengths must be an array of numbers that are not negative, got ${describe(lengths)}`,
    );
  }
  if (Math.abs(sum(lengths) - 1) <= 1e-9) {
    const sizes = lengths.map((fraction) => Math.floor(fraction * samples));
    const leftOver = samples - sum(sizes);
    for (let dealt = 0; dealt < leftOver; dealt++) sizes[dealt % sizes.length]++;
    return sizes;
  }
  if (lengths.every(Number.isInteger) && sum(lengths) === samples) return [...lengths];
  throw new RangeError(
    `randomSplit: expected counts that add up to ${samples} or fractions that add up to 1, got ${formatShape(lengths)}`,
  );
}

/**
 * Deals a dataset into random, disjoint parts. `lengths` are counts, or fractions that add up to 1; what rounding
 * them down leaves over goes to the first parts, one sample each.
 */
export function randomSplit<Sample extends readonly Tensor[]>(
  dataset: Dataset<Sample>,
  lengths: readonly number[],
  options?: RandomOptions,
): Subset<Sample>[] {
  checkDataset("randomSplit", dataset);
  const { generator } = readOptions("randomSplit", options, { generator: undefined });
  const sizes = splitSizes(lengths, dataset.length);
  return randperm(dataset.length, { generator })
    .split(sizes)
    .map((indices) => new Subset(dataset, indices));
}
