// Reads the selectors of `index` and `indexPut`, each on its own.

import { describe, isPlainObject, readOptions } from "../../checks/options.js";
import { checkInteger } from "../../checks/values.js";
import { Tensor } from "../../tensor/tensor.js";
import { tensor } from "../creation/from-data.js";

/** A slice as an object. Negative bounds count from the end, and all are clipped. */
export interface SliceSelector {
  /** Default: the first position, or the last if `step` is negative. */
  start?: number | null;
  /** The first position left out. Default: none is. */
  stop?: number | null;
  /** Not 0. Default 1. */
  step?: number | null;
}

/** Positions or a mask as a plain array, nested to any depth. */
export type SelectorList = readonly (number | boolean | SelectorList)[];

/**
 * What stands between two commas in NumPy's `x[…]`: a position, a slice such as `"1:5:2"`, `"..."` for all the
 * dimensions that are not named, `null` for a new one, or positions or a mask as a tensor or an array.
 */
export type Selector = number | boolean | null | "..." | `${string}:${string}` | SliceSelector | SelectorList | Tensor;

/** A selector that has been checked, with the number of the input's dimensions that it uses up. */
export type ReadSelector = { span: number } & (
  | { kind: "position"; position: number }
  | { kind: "slice"; slice: Slice }
  | { kind: "positions" | "mask"; tensor: Tensor }
  | { kind: "rest" | "new" }
);

interface Slice {
  start: number | null;
  stop: number | null;
  step: number;
}

const SLICE_TEXT = /^([+-]?\d+)? ?: ?([+-]?\d+)? ?(?:: ?([+-]?\d+)?)?$/;

function parseSlice(op: string, text: string): SliceSelector {
  const parts = SLICE_TEXT.exec(text.trim());
  if (!parts) throw new RangeError(`${op}: ${describe(text)} is neither a slice such as "1:5:2" nor "..."`);
  const [start, stop, step] = parts.slice(1).map((part) => (part === undefined ? null : Number(part)));
  return { start, stop, step };
}

function readSlice(op: string, selector: SliceSelector): Slice {
  const { start, stop, step } = readOptions(op, selector, { start: null, stop: null, step: null });
  for (const [name, bound] of Object.entries({ start, stop })) {
    if (bound !== null && bound !== Infinity && bound !== -Infinity) checkInteger(op, name, bound);
  }
  if (checkInteger(op, "step", step ?? 1) === 0) throw new RangeError(`${op}: the step of a slice cannot be 0`);
  return { start, stop, step: step ?? 1 };
}

/** The positions of a slice in a dimension of `size`, as a slice that goes forward. */
export function ascending({ start, stop, step }: Slice, size: number): Slice {
  if (step > 0) return { start, stop, step };
  const clip = (bound: number): number => Math.max(-1, Math.min(size - 1, bound < 0 ? bound + size : bound));
  const last = start === null ? size - 1 : clip(start);
  const count = Math.ceil((last - (stop === null ? -1 : clip(stop))) / -step);
  return count > 0 ? { start: last + (count - 1) * step, stop: last + 1, step: -step } : { start: 0, stop: 0, step: 1 };
}

function listAsTensor(op: string, list: SelectorList | boolean, like: Tensor): Tensor {
  // A tensor has at most 16 dimensions, so an array that holds itself ends here too.
  const items = ([list] as unknown[]).flat(17);
  const isMask = items.length > 0 && items.every((item) => typeof item === "boolean");
  if (!isMask) for (const item of items) checkInteger(op, "each position", item);
  return tensor(list, { dtype: isMask ? "bool" : "int64", device: like.device });
}

function readTensor(op: string, selector: Tensor, like: Tensor): ReadSelector {
  if (selector.dtype === "bool") return { kind: "mask", tensor: selector.to(like.device), span: selector.ndim };
  // NumPy reads uint8 as positions and PyTorch as a mask, so either guess would be silently wrong for someone.
  if (selector.isFloatingPoint() || selector.dtype === "uint8") {
    throw new TypeError(`${op}: cannot select by ${selector.dtype}; convert it with to("int64") or to("bool")`);
  }
  return { kind: "positions", tensor: selector.to({ dtype: "int64", device: like.device }), span: 1 };
}

/** Checks one selector for `input`. */
export function readSelector(op: string, selector: Selector, input: Tensor): ReadSelector {
  if (typeof selector === "number") {
    return { kind: "position", position: checkInteger(op, "a position", selector), span: 1 };
  }
  if (selector === null) return { kind: "new", span: 0 };
  if (selector === "...") return { kind: "rest", span: 0 };
  if (selector instanceof Tensor) return readTensor(op, selector, input);
  if (typeof selector === "boolean" || Array.isArray(selector)) {
    return readTensor(op, listAsTensor(op, selector, input), input);
  }
  const slice = typeof selector === "string" ? parseSlice(op, selector) : selector;
  if (isPlainObject(slice)) return { kind: "slice", slice: readSlice(op, slice), span: 1 };
  throw new TypeError(
    `${op}: a selector is a number, a slice, "...", null, an array or a tensor, got ${describe(selector)}`,
  );
}
