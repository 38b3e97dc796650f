// Further ways to reshape, turn, tile and cut one tensor.

import { bareDim, readOptions } from "../../checks/options.js";
import { checkInteger, checkIntegers, checkRange } from "../../checks/values.js";
import { checkShape, formatShape, normalizeDim, normalizeDims, type Shape } from "../../tensor/shape.js";
import { checkTensor, Tensor } from "../../tensor/tensor.js";
import { filledLike } from "../creation/fill.js";
import { checkIndex } from "../indexing/positions.js";
import type { DiagonalViewOptions, SplitOptions } from "../views/slicing.js";

/** The options of `rot90`. */
export interface RotateOptions {
  /** The number of quarter turns. Default 1. */
  k?: number;
  /** It turns from the first of these toward the second. Default [0, 1]. */
  dims?: readonly number[];
}

/** A view in the shape `shape`, as `expand` gives. */
export function broadcastTo(this: Tensor, shape: Shape): Tensor {
  return this.expand(shape);
}

/** `expand` to the shape of `other`. */
export function expandAs(this: Tensor, other: Tensor): Tensor {
  return this.expand(checkTensor("expandAs", other).shape);
}

/** `reshape` to the shape of `other`. */
export function reshapeAs(this: Tensor, other: Tensor): Tensor {
  return this.reshape(checkTensor("reshapeAs", other).shape);
}

/** `view` in the shape of `other`. */
export function viewAs(this: Tensor, other: Tensor): Tensor {
  return this.view(checkTensor("viewAs", other).shape);
}

/** As `repeat`, but leading dimensions without an entry are kept once. */
export function tile(this: Tensor, dims: Shape): Tensor {
  const missing = Math.max(0, this.ndim - checkIntegers("tile", "dims", dims, 0).length);
  return this.repeat([...new Array<number>(missing).fill(1), ...dims]);
}

/** A copy, turned by quarters in the plane of two dimensions. */
export function rot90(this: Tensor, options?: RotateOptions): Tensor {
  const { k, dims } = readOptions("rot90", options, { k: 1, dims: [0, 1] });
  if (checkIntegers("rot90", "dims", dims).length !== 2) {
    throw new RangeError(`rot90: expected two dims, got ${formatShape(dims)}`);
  }
  const [from, to] = normalizeDims("rot90", dims, this.ndim);
  const turns = ((checkInteger("rot90", "k", k) % 4) + 4) % 4;
  const mirrored = this.flip([[], [to], [from, to], [from]][turns]);
  return turns % 2 === 0 ? mirrored : mirrored.transpose(from, to);
}

/** Matrices of zeros with the last dimension on a diagonal. `dim1` and `dim2` default to −2 and −1. */
export function diagEmbed(this: Tensor, options?: DiagonalViewOptions): Tensor {
  const op = "diagEmbed";
  const { offset, dim1, dim2 } = readOptions(op, options, { offset: 0, dim1: -2, dim2: -1 });
  if (this.ndim === 0) throw new RangeError(`${op}: expected at least one dimension, got a 0-d tensor`);
  const size = this.shape[this.ndim - 1] + Math.abs(checkInteger(op, "offset", offset));
  const dims = normalizeDims(op, [dim1, dim2], this.ndim + 1);
  const matrices = filledLike(this, 0, checkShape(op, [...this.shape.slice(0, -1), size, size]));
  matrices.diagonal({ offset, dim1: -2, dim2: -1 }).copy_(this);
  return matrices.movedim([-2, -1], dims).contiguous();
}

/** Each piece is an object on the JavaScript heap, which running out of ends the process. */
const MOST_SECTIONS = 2 ** 20;

/**
 * Views along `dim`. A number gives that many, whose sizes differ by at most 1. A list gives the pieces between those
 * positions.
 */
export function tensorSplit(
  this: Tensor,
  indicesOrSections: number | readonly number[] | Tensor,
  options?: number | SplitOptions,
): Tensor[] {
  const op = "tensorSplit";
  const { dim } = readOptions(op, bareDim<SplitOptions>(options), { dim: 0 });
  if (this.ndim === 0) throw new RangeError(`${op}: a 0-d tensor has no dimension to cut`);
  const total = this.shape[normalizeDim(op, dim, this.ndim)];
  const cuts = indicesOrSections instanceof Tensor ? checkIndex(op, indicesOrSections).toArray() : indicesOrSections;
  if (typeof cuts !== "number") {
    const stops = checkIntegers(op, "the positions", cuts);
    return [0, ...stops].map((start, at) => this.slice(dim, { start, stop: stops[at] }));
  }
  const length = checkRange(
    op,
    "the number of sections",
    checkInteger(op, "the number of sections", cuts),
    1,
    MOST_SECTIONS,
  );
  const sizes = Array.from({ length }, (_, at) => Math.floor(total / length) + Number(at < total % length));
  return this.split(sizes, dim);
}
