import { checkChoice, checkIntegers } from "../../checks/values.js";
import { tensor } from "../../ops/creation/from-data.js";
import { countElements, formatShape, type Shape } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { MAX_INDEX } from "../indices.js";

/** One number for every axis, or one for each. */
export type PerAxis = number | readonly number[];

/** All the cells of a window, or only those on the axes through its centre. */
export type TapRegion = "cube" | "cross";

/** Where the taps of a window lie around a site, in cells of the finer grid. */
export interface TapOptions {
  /** The distance between taps. Default 1. */
  dilation?: PerAxis;
  /** How far before the site the first tap lies. By default an odd window is centred, and an even one starts there. */
  padding?: PerAxis;
  /**
   * Default `"cube"`. A `"cross"` needs odd sizes 2r + 1, and is always centred. Its taps are the centre, and then
   * for each axis 1 … r and −r … −1.
   */
  region?: TapRegion;
}

/** A checked window, with one entry for each axis. */
export interface Window {
  readonly size: Shape;
  readonly dilation: Shape;
  readonly padding: Shape;
  readonly region: TapRegion;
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

/** The region of `options`, or an error unless a window of `size` can have it. */
export function readRegion(op: string, size: Shape, { region = "cube", padding }: TapOptions): TapRegion {
  if (checkChoice(op, "region", region, ["cube", "cross"]) === "cube") return region;
  if (padding !== undefined) throw new TypeError(`${op}: a cross is always centred, so it takes no padding`);
  if (size.every((taps) => taps % 2 === 1)) return region;
  throw new RangeError(`${op}: a cross needs odd sizes, got ${formatShape(size)}`);
}

/** The dimensions of a weight after its two of channels. */
export function tapShape({ size, region }: Pick<Window, "size" | "region">): Shape {
  return region === "cube" ? size : [size.reduce((taps, length) => taps + length - 1, 1)];
}

/** Checks a window and fills in its defaults. */
export function readWindow(op: string, dimension: number, kernelSize: PerAxis, options: TapOptions): Window {
  const size = perAxis(op, "kernelSize", kernelSize, dimension, 1);
  const region = readRegion(op, size, options);
  if (countElements(tapShape({ size, region })) > MAX_TAPS) {
    throw new RangeError(`${op}: a window of ${formatShape(size)} has more than ${MAX_TAPS} taps`);
  }
  const dilation = perAxis(op, "dilation", options.dilation ?? 1, dimension, 1);
  const centred = size.map((taps, axis) => (taps % 2 === 1 ? (dilation[axis] * (taps - 1)) / 2 : 0));
  return { size, dilation, padding: perAxis(op, "padding", options.padding ?? centred, dimension, 0), region };
}

/** Equal for equal windows. */
export function windowKey({ size, dilation, padding, region }: Window): string {
  return `${size};${dilation};${padding};${region}`;
}

/** Every combination of one step along each axis, with the last axis running fastest. */
function cubeOffsets(steps: readonly number[][]): number[][] {
  let offsets: number[][] = [[]];
  for (const along of steps) offsets = offsets.flatMap((offset) => along.map((step) => [...offset, step]));
  return offsets;
}

/** The centre, and then for each axis the steps after the centre and those before it. */
function crossOffsets(steps: readonly number[][]): number[][] {
  const centre = steps.map(() => 0);
  const arms = steps.flatMap((along, axis) => {
    const radius = (along.length - 1) / 2;
    return [...along.slice(radius + 1), ...along.slice(0, radius)].map((step) => centre.with(axis, step));
  });
  return [centre, ...arms];
}

/** From a site to each tap on a grid of `stride`, in the weight's order: int32 [taps, 1 + dimension]. */
export function tapOffsets(op: string, window: Window, stride: Shape, like: Tensor): Tensor {
  const { size, dilation, padding, region } = window;
  const steps = size.map((taps, axis) => {
    const along = Array.from({ length: taps }, (_, tap) => (tap * dilation[axis] - padding[axis]) * stride[axis]);
    if (along.every((step) => Math.abs(step) <= MAX_INDEX)) return along;
    throw new RangeError(`${op}: the window reaches further than ${MAX_INDEX} along axis ${axis}`);
  });
  const offsets = (region === "cube" ? cubeOffsets(steps) : crossOffsets(steps)).map((offset) => [0, ...offset]);
  return tensor(offsets, { dtype: "int32", device: like.device });
}
