import type { Tensor } from "@x/core";
import { checkInteger, describe, isPlainObject, nearestName, normalizeDim } from "@x/core/internal";

/** The name of the dimension that is free by default. */
export const BATCH = "batch";

/** For inputs by name, the names of their free dimensions by position. `null` fixes one. */
export type DynamicAxes = Readonly<Record<string, Readonly<Record<number, string | null>>>>;

/** A size that the exported model leaves open. */
export interface FreeDimension {
  readonly name: string;
  /** Its size in the example. */
  readonly size: number;
  readonly places: { readonly input: number; readonly dim: number }[];
}

function readNamed(op: string, example: Tensor, given: unknown = {}): Map<number, string | null> {
  if (!isPlainObject(given))
    throw new TypeError(`${op}: expected dimensions such as { 1: "length" }, got ${describe(given)}`);
  const entries = Object.entries(given).map(([key, name]): [number, string | null] => {
    if (name !== null && (typeof name !== "string" || name === "")) {
      throw new TypeError(`${op}: a dimension's name must be text or null, got ${describe(name)}`);
    }
    if (example.ndim === 0) throw new RangeError(`${op}: a 0-d input has no dimension to free`);
    return [normalizeDim(`${op}: dynamicAxes`, Number(key), example.ndim), name];
  });
  return new Map(entries);
}

/** The dimensions that the options free. */
export function readFreeDimensions(
  op: string,
  examples: readonly Tensor[],
  inputNames: readonly string[],
  { batchDim, dynamicAxes }: { batchDim: number | null; dynamicAxes: DynamicAxes },
): FreeDimension[] {
  if (!isPlainObject(dynamicAxes))
    throw new TypeError(`${op}: dynamicAxes must be an object, got ${describe(dynamicAxes)}`);
  const unknown = Object.keys(dynamicAxes).find((name) => !inputNames.includes(name));
  if (unknown !== undefined) {
    const nearest = describe(nearestName(unknown, inputNames));
    throw new RangeError(`${op}: dynamicAxes names ${describe(unknown)}, which is no input; did you mean ${nearest}?`);
  }
  if (batchDim !== null) checkInteger(op, "batchDim", batchDim, 0);
  const batchSize = batchDim === null ? undefined : examples.find(({ ndim }) => ndim > batchDim)?.shape[batchDim];
  if (batchDim && batchSize === undefined)
    throw new RangeError(`${op}: no input has the dimension ${batchDim} of batchDim`);

  const free = new Map<string, FreeDimension>();
  for (const [input, example] of examples.entries()) {
    const named = readNamed(
      op,
      example,
      Object.hasOwn(dynamicAxes, inputNames[input]) ? dynamicAxes[inputNames[input]] : {},
    );
    const hasBatch = batchDim !== null && batchDim < example.ndim && example.shape[batchDim] === batchSize;
    if (hasBatch && !named.has(batchDim) && ![...named.values()].includes(BATCH)) named.set(batchDim, BATCH);
    for (const [dim, name] of named) {
      if (name === null) continue;
      const dimension = free.get(name) ?? { name, size: example.shape[dim], places: [] };
      if (dimension.size !== example.shape[dim] || dimension.size === 0) {
        const sizes = [...new Set([dimension.size, example.shape[dim]])].join(" and ");
        throw new RangeError(
          `${op}: the dimension ${describe(name)} needs one size above 0 in the examples, got ${sizes}`,
        );
      }
      dimension.places.push({ input, dim });
      free.set(name, dimension);
    }
  }
  return [...free.values()];
}
