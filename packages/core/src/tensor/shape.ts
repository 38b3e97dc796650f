import { checkInteger, checkIntegers } from "../checks/values.js";

/** The size of each dimension. */
export type Shape = readonly number[];

/** The most dimensions that a kernel accepts. */
export const MAX_DIMS = 16;

/** `[2, 3]`, as error messages show a shape. */
export function formatShape(shape: Shape): string {
  return `[${shape.join(", ")}]`;
}

/** The number of elements in a shape. */
export function countElements(shape: Shape): number {
  let count = 1;
  for (let dim = 0; dim < shape.length; dim++) count *= shape[dim];
  return count;
}

/** Whether two shapes, or two lists of strides, are the same. */
export function sameShape(a: Shape, b: Shape): boolean {
  if (a.length !== b.length) return false;
  for (let dim = 0; dim < a.length; dim++) if (a[dim] !== b[dim]) return false;
  return true;
}

/** The strides of a row-major tensor, in elements. */
export function contiguousStrides(shape: Shape): number[] {
  const strides = new Array<number>(shape.length);
  for (let dim = shape.length - 1, stride = 1; dim >= 0; dim--) {
    strides[dim] = stride;
    stride *= shape[dim] || 1;
  }
  return strides;
}

/** Returns a copy of a user's shape, or throws if no tensor can have it. */
export function checkShape(op: string, shape: unknown): number[] {
  const sizes = checkIntegers(op, "the shape", shape, 0);
  if (sizes.length > MAX_DIMS) throw new RangeError(`${op}: at most ${MAX_DIMS} dimensions, got ${sizes.length}`);
  if (countElements(sizes.map((size) => size || 1)) > Number.MAX_SAFE_INTEGER) {
    throw new RangeError(`${op}: the shape ${formatShape(sizes)} has more than 2^53 elements`);
  }
  return sizes;
}

/** Turns a possibly negative `dim` into a position. A 0-d tensor accepts 0 and -1, as in PyTorch. */
export function normalizeDim(op: string, dim: number, ndim: number): number {
  const count = ndim || 1;
  if (checkInteger(op, "dim", dim) < -count || dim >= count) {
    throw new RangeError(`${op}: dim ${dim} is out of range; expected ${-count} to ${count - 1}`);
  }
  return dim < 0 ? dim + count : dim;
}

/** `normalizeDim` for one or several dims, which may not repeat. */
export function normalizeDims(op: string, dims: number | readonly number[], ndim: number): number[] {
  const list = Array.isArray(dims) ? dims : [dims];
  const positions = Array.from(list, (dim) => normalizeDim(op, dim, ndim));
  if (new Set(positions).size < positions.length) throw new RangeError(`${op}: a dim repeats in ${formatShape(list)}`);
  return positions;
}

/** The shape that two shapes broadcast to. */
export function broadcastShapes(op: string, a: Shape, b: Shape): Shape {
  if (b.length === 0 || sameShape(a, b)) return a;
  if (a.length === 0) return b;
  const shape = new Array<number>(Math.max(a.length, b.length));
  for (let back = 1; back <= shape.length; back++) {
    const left = back <= a.length ? a[a.length - back] : 1;
    const right = back <= b.length ? b[b.length - back] : 1;
    if (left !== right && left !== 1 && right !== 1) {
      throw new RangeError(`${op}: shapes do not broadcast: ${formatShape(a)} and ${formatShape(b)}`);
    }
    shape[shape.length - back] = left === 1 ? right : left;
  }
  return shape;
}

/** `shape` seen as [everything before `dim`, `dim` up to `lastDim`, everything after]. */
export function aroundDim(shape: Shape, dim: number, lastDim: number = dim): [number, number, number] {
  const sizes: [number, number, number] = [1, 1, 1];
  for (let at = 0; at < shape.length; at++) sizes[at < dim ? 0 : at <= lastDim ? 1 : 2] *= shape[at];
  return sizes;
}
