import { bareDim, readOptions } from "../../checks/options.js";
import { checkInteger, checkIntegers } from "../../checks/values.js";
import { apply } from "../../dispatch/apply.js";
import { formatShape, normalizeDim, normalizeDims } from "../../tensor/shape.js";
import { Tensor } from "../../tensor/tensor.js";
import { diagonalOp, selectOp, sliceOp, splitOp, unbindOp, unfoldOp } from "./cuts.js";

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

function existingDim(op: string, x: Tensor, dim: number): number {
  if (x.ndim === 0) throw new RangeError(`${op}: a 0-d tensor has no dimension to cut`);
  return normalizeDim(op, dim, x.ndim);
}

/** A view of `length` positions along `dim`, from `start`. */
export function narrow(this: Tensor, dim: number, start: number | Tensor, length: number): Tensor {
  if (start instanceof Tensor) {
    if (start.ndim === 0 && !start.isFloatingPoint()) return this.narrow(dim, start.item(), length);
    throw new TypeError(`narrow: start must be one integer, got ${start.dtype} ${formatShape(start.shape)}`);
  }
  const at = existingDim("narrow", this, dim);
  const first = checkInteger("narrow", "start", start) < 0 ? start + this.shape[at] : start;
  if (first < 0 || first + checkInteger("narrow", "length", length, 0) > this.shape[at]) {
    throw new RangeError(
      `narrow: ${length} positions from ${start} do not fit dim ${dim} of ${formatShape(this.shape)}`,
    );
  }
  return apply(sliceOp, [this], { dim: at, start: first, length, step: 1 })[0];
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
  return apply(sliceOp, [this], { dim: at, start: first, length, step })[0];
}

/** A view of position `index` along `dim`, without that dimension. A negative index counts from the end. */
export function select(this: Tensor, dim: number, index: number): Tensor {
  const at = existingDim("select", this, dim);
  const position = checkInteger("select", "index", index) < 0 ? index + this.shape[at] : index;
  if (position < 0 || position >= this.shape[at]) {
    throw new RangeError(`select: index ${index} is out of range for dim ${dim} of ${formatShape(this.shape)}`);
  }
  return apply(selectOp, [this], { dim: at, index: position })[0];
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
  return apply(splitOp, [this], { dim, sizes });
}

/** At most `chunks` views along `dim`, each of size ⌈n / chunks⌉ but the last. */
export function chunk(this: Tensor, chunks: number, options?: number | SplitOptions): Tensor[] {
  const dim = splitDim("chunk", this, options);
  const size = Math.ceil(this.shape[dim] / checkInteger("chunk", "chunks", chunks, 1));
  return this.split(size === 0 ? new Array<number>(chunks).fill(0) : size, dim);
}

/** A view of each position along `dim`, without that dimension. */
export function unbind(this: Tensor, options?: number | SplitOptions): Tensor[] {
  return apply(unbindOp, [this], { dim: splitDim("unbind", this, options) });
}

/** A view of windows of `size` along `dim`, one every `step`. Each window lies along a new last dimension. */
export function unfold(this: Tensor, dim: number, size: number, step: number): Tensor {
  if (this.ndim === 0) return this.unsqueeze(0).unfold(dim, size, step).select(0, 0);
  const at = existingDim("unfold", this, dim);
  if (checkInteger("unfold", "size", size, 0) > this.shape[at]) {
    throw new RangeError(`unfold: a window of ${size} does not fit dim ${dim} of ${formatShape(this.shape)}`);
  }
  return apply(unfoldOp, [this], { dim: at, size, step: checkInteger("unfold", "step", step, 1) })[0];
}

/** A view of a diagonal of two dimensions, which are replaced by a new last one. */
export function diagonal(this: Tensor, options?: DiagonalViewOptions): Tensor {
  const { offset: shift, dim1, dim2 } = readOptions("diagonal", options, { offset: 0, dim1: 0, dim2: 1 });
  const [rows, columns] = normalizeDims("diagonal", [dim1, dim2], this.ndim);
  return apply(diagonalOp, [this], { rows, columns, shift: checkInteger("diagonal", "offset", shift) })[0];
}
