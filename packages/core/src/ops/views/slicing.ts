import { bareDim, readOptions } from "../../checks/options.js";
import { createView, gradientOfBase } from "../../dispatch/views.js";
import {
  checkInteger,
  checkIntegers,
  contiguousStrides,
  formatShape,
  normalizeDim,
  normalizeDims,
} from "../../tensor/shape.js";
import type { Layout } from "../../tensor/strides.js";
import type { Tensor } from "../../tensor/tensor.js";

/** The options of `slice`. Negative bounds count from the end, and all are clipped. */
export interface SliceOptions {
  /** Default 0. */
  start?: number | null;
  /** The first position left out. Default: the end. */
  stop?: number | null;
  /** At least 1, the default. */
  step?: number;
}

/** The options of `split`, `chunk` and `unbind`. */
export interface SplitOptions {
  /** Default 0. */
  dim?: number;
}

/** The options of `diagonal`. */
export interface DiagonalViewOptions {
  /** Positive for a diagonal above the main one. Default 0. */
  offset?: number;
  /** The dimension of the rows. Default 0. */
  dim1?: number;
  /** The dimension of the columns. Default 1. */
  dim2?: number;
}

/** A view of part of `x`. Applying `cut` to a fresh layout too tells where the gradient belongs. */
function part(op: string, x: Tensor, cut: (layout: Layout) => Layout): Tensor {
  const whole = { shape: x.shape, strides: contiguousStrides(x.shape), offset: 0 };
  const piece = cut(whole);
  return createView(op, x, cut(x), (grad) => gradientOfBase(grad, piece, whole));
}

function existingDim(op: string, x: Tensor, dim: number): number {
  if (x.ndim === 0) throw new RangeError(`${op}: a 0-d tensor has no dimension to cut`);
  return normalizeDim(op, dim, x.ndim);
}

function stepped(op: string, x: Tensor, dim: number, start: number, length: number, step: number): Tensor {
  return part(op, x, ({ shape, strides, offset }) => ({
    shape: shape.with(dim, length),
    strides: strides.with(dim, strides[dim] * (length > 1 ? step : 1)),
    offset: offset + (length > 0 ? start * strides[dim] : 0),
  }));
}

/** A view of `length` positions along `dim`, from `start`. */
export function narrow(this: Tensor, dim: number, start: number, length: number): Tensor {
  const at = existingDim("narrow", this, dim);
  const first = checkInteger("narrow", "start", start) < 0 ? start + this.shape[at] : start;
  if (first < 0 || first + checkInteger("narrow", "length", length, 0) > this.shape[at]) {
    throw new RangeError(
      `narrow: ${length} positions from ${start} do not fit dim ${dim} of ${formatShape(this.shape)}`,
    );
  }
  return stepped("narrow", this, at, first, length, 1);
}

/** A view of `start:stop:step` along `dim`, as in Python. */
export function slice(this: Tensor, dim: number, options?: SliceOptions): Tensor {
  const at = existingDim("slice", this, dim);
  const size = this.shape[at];
  const { start, stop, step } = readOptions("slice", options, { start: null, stop: null, step: 1 });
  const clip = (name: string, bound: number): number => {
    if (Math.abs(bound) !== Infinity) checkInteger("slice", name, bound);
    return Math.max(0, Math.min(size, bound < 0 ? bound + size : bound));
  };
  const first = clip("start", start ?? 0);
  const length = Math.max(0, Math.ceil((clip("stop", stop ?? size) - first) / checkInteger("slice", "step", step, 1)));
  return stepped("slice", this, at, first, length, step);
}

/** A view of position `index` along `dim`, without that dimension. A negative index counts from the end. */
export function select(this: Tensor, dim: number, index: number): Tensor {
  const at = existingDim("select", this, dim);
  const position = checkInteger("select", "index", index) < 0 ? index + this.shape[at] : index;
  if (position < 0 || position >= this.shape[at]) {
    throw new RangeError(`select: index ${index} is out of range for dim ${dim} of ${formatShape(this.shape)}`);
  }
  return part("select", this, ({ shape, strides, offset }) => ({
    shape: shape.toSpliced(at, 1),
    strides: strides.toSpliced(at, 1),
    offset: offset + position * strides[at],
  }));
}

function splitDim(op: string, x: Tensor, options?: number | SplitOptions): number {
  return existingDim(op, x, readOptions(op, bareDim<SplitOptions>(options), { dim: 0 }).dim);
}

function evenSizes(total: number, size: number): number[] {
  if (checkInteger("split", "the size", size, total === 0 ? 0 : 1) >= total) return [total];
  return Array.from({ length: Math.ceil(total / size) }, (_, index) => Math.min(size, total - index * size));
}

/** Views along `dim`: of one size, the last maybe smaller, or of the listed sizes. */
export function split(
  this: Tensor,
  sizeOrSizes: number | readonly number[],
  options?: number | SplitOptions,
): Tensor[] {
  const dim = splitDim("split", this, options);
  const total = this.shape[dim];
  const sizes =
    typeof sizeOrSizes === "number"
      ? evenSizes(total, sizeOrSizes)
      : checkIntegers("split", "the sizes", sizeOrSizes, 0);
  if (sizes.reduce((sum, size) => sum + size, 0) !== total) {
    throw new RangeError(`split: the sizes ${formatShape(sizes)} do not add up to ${total}`);
  }
  let end = 0;
  return sizes.map((size) => {
    end += size;
    return stepped("split", this, dim, end - size, size, 1);
  });
}

/** At most `chunks` views along `dim`, each of size ⌈n / chunks⌉ but the last. */
export function chunk(this: Tensor, chunks: number, options?: number | SplitOptions): Tensor[] {
  const dim = splitDim("chunk", this, options);
  const size = Math.ceil(this.shape[dim] / checkInteger("chunk", "chunks", chunks, 1));
  return this.split(size === 0 ? new Array<number>(chunks).fill(0) : size, dim);
}

/** A view of each position along `dim`, without that dimension. */
export function unbind(this: Tensor, options?: number | SplitOptions): Tensor[] {
  const dim = splitDim("unbind", this, options);
  return Array.from({ length: this.shape[dim] }, (_, index) => this.select(dim, index));
}

/** A view of windows of `size` along `dim`, one every `step`. Each window lies along a new last dimension. */
export function unfold(this: Tensor, dim: number, size: number, step: number): Tensor {
  const at = existingDim("unfold", this, dim);
  const spare = this.shape[at] - checkInteger("unfold", "size", size, 0);
  if (spare < 0)
    throw new RangeError(`unfold: a window of ${size} does not fit dim ${dim} of ${formatShape(this.shape)}`);
  const windows = Math.floor(spare / checkInteger("unfold", "step", step, 1)) + 1;
  return part("unfold", this, ({ shape, strides, offset }) => ({
    shape: [...shape.with(at, windows), size],
    strides: [...strides.with(at, strides[at] * (windows > 1 ? step : 1)), strides[at]],
    offset,
  }));
}

/** A view of a diagonal of two dimensions, which are replaced by a new last one. */
export function diagonal(this: Tensor, options?: DiagonalViewOptions): Tensor {
  const { offset: shift, dim1, dim2 } = readOptions("diagonal", options, { offset: 0, dim1: 0, dim2: 1 });
  const [rows, columns] = normalizeDims("diagonal", [dim1, dim2], this.ndim);
  const [row, column] = [Math.max(0, -checkInteger("diagonal", "offset", shift)), Math.max(0, shift)];
  const length = Math.max(0, Math.min(this.shape[rows] - row, this.shape[columns] - column));
  const isKept = (_: number, dim: number): boolean => dim !== rows && dim !== columns;
  return part("diagonal", this, ({ shape, strides, offset }) => ({
    shape: [...shape.filter(isKept), length],
    strides: [...strides.filter(isKept), strides[rows] + strides[columns]],
    offset: offset + (length > 0 ? row * strides[rows] + column * strides[columns] : 0),
  }));
}
