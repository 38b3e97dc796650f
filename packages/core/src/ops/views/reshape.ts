import { bareDim, readOptions } from "../../checks/options.js";
import { checkIntegers } from "../../checks/values.js";
import { apply } from "../../dispatch/apply.js";
import { checkShape, countElements, formatShape, normalizeDim, normalizeDims, type Shape } from "../../tensor/shape.js";
import { reshapeStrides } from "../../tensor/strides.js";
import type { Tensor } from "../../tensor/tensor.js";
import type { Dims } from "../reduction/dims.js";
import { expandOp, permuteOp, reshapeOp } from "./layouts.js";

/** The options of `flatten`. */
export interface FlattenOptions {
  /** Default 0. */
  startDim?: number;
  /** The last merged dimension. Default −1. */
  endDim?: number;
}

/** Replaces one −1 in `requested` so that it has the elements of `from`. */
function inferShape(op: string, from: Shape, requested: Shape): Shape {
  const shape = checkIntegers(op, "the shape", requested, -1);
  const [count, unknown] = [countElements(from), shape.indexOf(-1)];
  if (unknown !== shape.lastIndexOf(-1))
    throw new RangeError(`${op}: only one size can be -1, got ${formatShape(shape)}`);
  if (unknown >= 0) shape[unknown] = count / Math.abs(countElements(shape));
  if (countElements(shape) === count && shape.every(Number.isInteger)) return checkShape(op, shape);
  throw new RangeError(`${op}: cannot turn ${formatShape(from)} into ${formatShape(requested)}`);
}

function tryView(x: Tensor, shape: Shape): Tensor | null {
  return x.isContiguous() || reshapeStrides(x, shape) ? apply(reshapeOp, [x], { shape })[0] : null;
}

/** The same memory under a new shape, in which one size may be −1. Throws if that needs a copy. */
export function view(this: Tensor, shape: Shape): Tensor {
  const result = tryView(this, inferShape("view", this.shape, shape));
  if (result) return result;
  throw new RangeError(
    `view: this ${formatShape(this.shape)} cannot be seen as ${formatShape(shape)} without a copy; use reshape`,
  );
}

/** The elements under a new shape, in which one size may be −1: a view if possible, and otherwise a copy. */
export function reshape(this: Tensor, shape: Shape): Tensor {
  const target = inferShape("reshape", this.shape, shape);
  return tryView(this, target) ?? this.clone().view(target);
}

/** Merges the dimensions from `startDim` to `endDim` into one. */
export function flatten(this: Tensor, options?: number | FlattenOptions): Tensor {
  const { startDim, endDim } = readOptions("flatten", bareDim<FlattenOptions>(options, "startDim"), {
    startDim: 0,
    endDim: -1,
  });
  const [start, end] = [startDim, endDim].map((dim) => normalizeDim("flatten", dim, this.ndim));
  if (start > end) throw new RangeError(`flatten: startDim ${startDim} comes after endDim ${endDim}`);
  return this.reshape(this.shape.toSpliced(start, end - start + 1, countElements(this.shape.slice(start, end + 1))));
}

/** Splits `dim` into `sizes`, of which one may be −1. */
export function unflatten(this: Tensor, dim: number, sizes: Shape): Tensor {
  const at = normalizeDim("unflatten", dim, this.ndim);
  return this.view(this.shape.toSpliced(at, 1, ...inferShape("unflatten", this.shape.slice(at, at + 1), sizes)));
}

/** A view without the dimensions of size 1, or without those among `dim`. */
export function squeeze(this: Tensor, options?: Dims | { dim?: Dims }): Tensor {
  const { dim } = readOptions("squeeze", bareDim<{ dim?: Dims }>(options), { dim: undefined });
  const dims = dim === undefined ? undefined : normalizeDims("squeeze", dim, this.ndim);
  return this.view(this.shape.filter((size, at) => size !== 1 || dims?.includes(at) === false));
}

/** A view with a new dimension of size 1 at `dim`. */
export function unsqueeze(this: Tensor, dim: number): Tensor {
  return this.view(this.shape.toSpliced(normalizeDim("unsqueeze", dim, this.ndim + 1), 0, 1));
}

/** A view that repeats dimensions of size 1, and may add leading ones. −1 keeps a size. */
export function expand(this: Tensor, shape: Shape): Tensor {
  const added = checkIntegers("expand", "the shape", shape, -1).length - this.ndim;
  const sizes = shape.map((size, dim) => (size === -1 ? (this.shape[dim - added] ?? -1) : size));
  if (added < 0 || sizes.includes(-1) || this.shape.some((size, dim) => size !== 1 && size !== sizes[dim + added])) {
    throw new RangeError(`expand: cannot expand ${formatShape(this.shape)} to ${formatShape(shape)}`);
  }
  return apply(expandOp, [this], { shape: checkShape("expand", sizes) })[0];
}

/** A view whose i-th dimension is dimension `dims[i]`. */
export function permute(this: Tensor, dims: readonly number[]): Tensor {
  if (checkIntegers("permute", "dims", dims).length !== this.ndim) {
    throw new RangeError(
      `permute: expected ${this.ndim} dims for ${formatShape(this.shape)}, got ${formatShape(dims)}`,
    );
  }
  return apply(permuteOp, [this], { order: normalizeDims("permute", dims, this.ndim) })[0];
}

/** A view with two dimensions swapped. */
export function transpose(this: Tensor, dim0: number, dim1: number): Tensor {
  const [a, b] = [dim0, dim1].map((dim) => normalizeDim("transpose", dim, this.ndim));
  return this.permute(this.shape.map((_, dim) => (dim === a ? b : dim === b ? a : dim)));
}

/** The transpose of a matrix, as a view. Vectors and scalars stay as they are. */
export function t(this: Tensor): Tensor {
  if (this.ndim > 2)
    throw new RangeError(`t: expected at most 2 dimensions, got ${formatShape(this.shape)}; use transpose`);
  return this.transpose(0, -1);
}

/** A view with the dimensions `source` moved to `destination`, and the others in their order. */
export function movedim(this: Tensor, source: Dims, destination: Dims): Tensor {
  const [from, to] = [source, destination].map((dims) => normalizeDims("movedim", dims, this.ndim));
  if (from.length !== to.length)
    throw new RangeError(`movedim: got ${from.length} sources and ${to.length} destinations`);
  const rest = [...this.shape.keys()].filter((dim) => !from.includes(dim));
  return this.permute(this.shape.map((_, dim) => from[to.indexOf(dim)] ?? rest.shift()));
}
