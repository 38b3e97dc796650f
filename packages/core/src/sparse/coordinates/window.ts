import { checkIntegers } from "../../checks/values.js";
import { tensor } from "../../ops/creation/from-data.js";
import { countElements, formatShape, type Shape } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { MAX_INDEX } from "../indices.js";

/** One number for every axis, or one for each. */
export type PerAxis = number | readonly number[];

/** Where the taps of a window lie around a site, in cells of the finer grid. */
export interface TapOptions {
  /** The distance between taps. Default 1. */
  dilation?: PerAxis;
  /** How far before the site the first tap lies. By default an odd window is centred, and an even one starts there. */
  padding?: PerAxis;
}

/** A checked window, with one entry for each axis. */
export interface Window {
  readonly size: Shape;
  readonly dilation: Shape;
  readonly padding: Shape;
}

const MAX_TAPS = 2 ** 20;

/** One whole number of at least `min` for each axis. */
export function perAxis(op: string, name: string, value: unknown, dimension: number, min: number): number[] {
  const values = checkIntegers(op, name, typeof value === "number" ? Array(dimension).fill(value) : value, min);
  if (values.length !== dimension) {
    throw new RangeError(`${op}: ${name} needs ${dimension} entries, got ${formatShape(values)}`);
  }
  if (values.every((entry) => entry <= MAX_INDEX)) return values;
  throw new RangeError(`${op}: ${name} must be at most ${MAX_INDEX}, got ${formatShape(values)}`);
}

/** Checks a window and fills in its defaults. */
export function readWindow(op: string, dimension: number, kernelSize: PerAxis, options: TapOptions): Window {
  const size = perAxis(op, "kernelSize", kernelSize, dimension, 1);
  if (countElements(size) > MAX_TAPS) {
    throw new RangeError(`${op}: a window of ${formatShape(size)} has more than ${MAX_TAPS} taps`);
  }
  const dilation = perAxis(op, "dilation", options.dilation ?? 1, dimension, 1);
  const centred = size.map((taps, axis) => (taps % 2 === 1 ? (dilation[axis] * (taps - 1)) / 2 : 0));
  return { size, dilation, padding: perAxis(op, "padding", options.padding ?? centred, dimension, 0) };
}

/** Equal for equal windows. */
export function windowKey({ size, dilation, padding }: Window): string {
  return `${size};${dilation};${padding}`;
}

/** From a site to each tap on a grid of `stride`, in a dense weight's order: int32 [taps, 1 + dimension]. */
export function tapOffsets(op: string, { size, dilation, padding }: Window, stride: Shape, like: Tensor): Tensor {
  let offsets = [[0]];
  for (const [axis, taps] of size.entries()) {
    const steps = Array.from({ length: taps }, (_, tap) => (tap * dilation[axis] - padding[axis]) * stride[axis]);
    if (steps.some((step) => Math.abs(step) > MAX_INDEX)) {
      throw new RangeError(`${op}: the window reaches further than ${MAX_INDEX} along axis ${axis}`);
    }
    offsets = offsets.flatMap((offset) => steps.map((step) => [...offset, step]));
  }
  return tensor(offsets, { dtype: "int32", device: like.device });
}
