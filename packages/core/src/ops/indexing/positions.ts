import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp } from "../../dispatch/op.js";
import { packed } from "../../dispatch/operands.js";
import { formatShape, normalizeDim, type Shape, sameShape } from "../../tensor/shape.js";
import { checkTensor, Tensor } from "../../tensor/tensor.js";
import { asTensorLike } from "../creation/fill.js";
import { type Operand, resultType } from "../elementwise/promotion.js";
import { where } from "../elementwise/where.js";
import { requireBetween } from "./range-checks.js";

const nonzeroKernel = declareKernel("nonzero", "mask: tensor", "positions: out?");

const nonzeroOp = defineOp<[mask: Tensor]>({
  name: "nonzero",
  hasDataDependentShape: true,
  infer: ([mask]) => [{ shape: [nonzeroKernel(packed(mask), null)], dtype: "int64" }],
  run: ([out], [mask]) => nonzeroKernel(packed(mask), out),
  gradient: "constant",
});

/** The row-major positions of the non-zero elements, as an int64 vector. */
export function flatNonzero(x: Tensor): Tensor {
  return apply(nonzeroOp, [x.to("bool").contiguous()])[0];
}

/** `index` as int64, or an error unless it is int64 or int32. */
export function checkIndex(op: string, index: unknown): Tensor {
  const tensor = checkTensor(op, index, "the index");
  if (tensor.dtype === "int64" || tensor.dtype === "int32") return tensor.to("int64");
  throw new TypeError(`${op}: the index must be int64 or int32, got ${tensor.dtype}`);
}

/** Returns `source`, or throws unless it is a tensor that can be written into `target`. */
export function checkSource(op: string, target: Tensor, source: unknown): Tensor {
  const { dtype } = checkTensor(op, source, "the source");
  if (dtype === target.dtype) return source as Tensor;
  throw new TypeError(`${op}: the source must be ${target.dtype}, got ${dtype}`);
}

/** For each element of `out`, reads the element of `source` that `index` names along `dim`. */
export const gatherKernel = declareKernel("gather", "out: out", "source: tensor", "index: tensor", "dim: integer");

/** Throws unless `index` has the rank of `shape` and is no larger, apart from along `freeDim`. */
export function checkFits(op: string, index: Tensor, name: string, shape: Shape, freeDim: number): void {
  const [sizes, limits] = [index.shape, shape].map((item) => (item.length === 0 ? [1] : item));
  if (sizes.length === limits.length && sizes.every((size, dim) => dim === freeDim || size <= limits[dim])) return;
  throw new RangeError(
    `${op}: an index of shape ${formatShape(index.shape)} does not fit ${name} of shape ${formatShape(shape)}`,
  );
}

/** Checks a scatter, and returns the index and the part of the source that it reads. */
export function prepareScatter(op: string, x: Tensor, dim: number, index: Tensor, source: Operand): [Tensor, Tensor] {
  const positions = checkIndex(op, index);
  checkFits(op, positions, "an input", x.shape, normalizeDim(op, dim, x.ndim));
  if (!(source instanceof Tensor)) {
    resultType(op, [source]);
    return [positions, asTensorLike(source, x).expand(positions.shape)];
  }
  checkFits(op, positions, "a source", checkSource(op, x, source).shape, -1);
  if (source.ndim === 0 || positions.ndim === 0)
    return [positions, source.flatten().narrow(0, 0, positions.numel()).reshape(positions.shape)];
  return [
    positions,
    positions.shape.reduce((part, size, at) => (part.shape[at] === size ? part : part.narrow(at, 0, size)), source),
  ];
}

/** The shape of the entries of `x` that `index` names. */
export function entriesShape(x: Tensor, dim: number, index: Tensor): Shape {
  return x.ndim === 0 ? [] : x.shape.with(dim, index.numel());
}

/** `index` as int64, or an error unless it is a vector of positions along a dimension of `x`. */
export function checkPositions(op: string, x: Tensor, index: Tensor): Tensor {
  const positions = checkIndex(op, index);
  if (positions.ndim <= 1 && (x.ndim > 0 || positions.numel() === 1)) return positions;
  throw new RangeError(
    `${op}: an index of shape ${formatShape(positions.shape)} does not fit ${formatShape(x.shape)}; expected a vector`,
  );
}

/** Returns `source`, or throws unless it holds one entry of `target` along `dim` for each of `positions`. */
export function checkEntries(op: string, target: Tensor, dim: number, positions: Tensor, source: Tensor): Tensor {
  const expected = entriesShape(target, dim, positions);
  if (sameShape(checkSource(op, target, source).shape, expected)) return source;
  throw new RangeError(`${op}: expected a source of shape ${formatShape(expected)}, got ${formatShape(source.shape)}`);
}

/** A vector that lies along `dim`, repeated to `shape`. */
export function spreadAlong(vector: Tensor, dim: number, shape: Shape): Tensor {
  return vector.reshape(shape.map((size, at) => (at === dim ? size : 1))).expand(shape);
}

/** Checks positions among `size`, and counts the negative ones from the end. `place` names the dimension for errors. */
export function fromEitherEnd(op: string, positions: Tensor, size: number, place: string): Tensor {
  requireBetween(positions, -size, size - 1, (outlier) => `${op}: ${outlier} is out of range for ${place}`);
  return where(positions.lt(0), positions.add(size), positions);
}
