// Checks of batches of matrices, and the small steps that the formulas of this family share.

import { apply } from "../../dispatch/apply.js";
import { defineOp } from "../../dispatch/op.js";
import { readElements } from "../../tensor/host.js";
import { broadcastShapes, contiguousStrides, countElements, formatShape, type Shape } from "../../tensor/shape.js";
import { alias, checkTensor, type Tensor } from "../../tensor/tensor.js";
import { filledLike, range } from "../creation/fill.js";
import { where } from "../elementwise/where.js";
import { requireAll } from "../indexing/range-checks.js";

/** Returns `value`, or throws unless it is a float32 or float64 matrix, or a batch of them. */
export function checkMatrices(op: string, value: unknown, name: string = "the input"): Tensor {
  const x = checkTensor(op, value, name);
  if (x.dtype !== "float32" && x.dtype !== "float64") {
    throw new TypeError(`${op}: ${name} must be float32 or float64, got ${x.dtype}; convert it with to("float32")`);
  }
  if (x.ndim >= 2) return x;
  throw new RangeError(`${op}: ${name} must have at least 2 dimensions, got ${formatShape(x.shape)}`);
}

/** `checkMatrices` for square ones. */
export function checkSquare(op: string, value: unknown, name: string = "the input"): Tensor {
  const x = checkMatrices(op, value, name);
  if (rowsOf(x) === columnsOf(x)) return x;
  throw new RangeError(`${op}: ${name} must be square, got ${formatShape(x.shape)}`);
}

/** The number of rows of each matrix. */
export const rowsOf = (x: Tensor): number => x.shape[x.ndim - 2];

/** The number of columns of each matrix. */
export const columnsOf = (x: Tensor): number => x.shape[x.ndim - 1];

/** The sizes before those of the matrices. */
export const batchOf = (x: Tensor): Shape => x.shape.slice(0, -2);

/** A view of each matrix's transpose. */
export const transposed = (x: Tensor): Tensor => x.transpose(-2, -1);

/** A view of each matrix's diagonal. */
export const diagonalOf = (x: Tensor): Tensor => x.diagonal({ dim1: -2, dim2: -1 });

/** The sum of the terms that are present. At least one must be. */
export function sumOf(...terms: (Tensor | null | false)[]): Tensor {
  return terms.filter((term) => term !== null && term !== false).reduce((sum, term) => sum.add(term));
}

/** A bool matrix that is true on its diagonal. */
export function diagonalMask(like: Tensor, rows: number, columns: number = rows): Tensor {
  return range(like, rows).unsqueeze(1).eq(range(like, columns));
}

/** An identity matrix of the dtype and on the device of `like`. */
export function identityLike(like: Tensor, rows: number, columns: number = rows): Tensor {
  return diagonalMask(like, rows, columns).to(like.dtype);
}

/** Square matrices with `values` on their diagonals. */
export function diagonalMatrices(values: Tensor): Tensor {
  return where(diagonalMask(values, columnsOf(values)), values.unsqueeze(-2), 0);
}

/** One number for each matrix, shaped so that it broadcasts against them. */
export const perMatrix = (values: Tensor): Tensor => values.unsqueeze(-1).unsqueeze(-1);

/** The matrices of `a` and `b`, expanded to their common batch. */
export function broadcastBatches(op: string, a: Tensor, b: Tensor): Tensor[] {
  const batch = broadcastShapes(op, batchOf(a), batchOf(b));
  return [a, b].map((x) => x.expand([...batch, rowsOf(x), columnsOf(x)]));
}

/** For an op's `run`: the contiguous `x` with one batch dimension before its last `rank` dimensions. */
export function flatBatch(x: Tensor, rank: number = 2): Tensor {
  const shape = [countElements(x.shape.slice(0, -rank)), ...x.shape.slice(-rank)];
  return alias(x, shape, contiguousStrides(shape));
}

/** For an op's `run`: the transposes, unknown to autograd. */
export function transposedAlias(x: Tensor): Tensor {
  const swap = (sizes: Shape): Shape => [...sizes.slice(0, -2), ...sizes.slice(-2).reverse()];
  return alias(x, swap(x.shape), swap(x.strides));
}

function describePlace(flatIndex: number, batch: Shape): string {
  if (batch.length === 0) return "the matrix";
  const place = contiguousStrides(batch).map((stride, dim) => Math.floor(flatIndex / stride) % batch[dim]);
  return `the matrix at ${formatShape(place)} of the batch`;
}

const checkInfoOp = defineOp<[info: Tensor], { op: string; explain(code: number): string }>({
  name: "checkInfo",
  infer: () => [],
  run(_, [info], { op, explain }) {
    const codes = readElements(info) as Int32Array;
    const failed = codes.findIndex((code) => code !== 0);
    if (failed >= 0) throw new RangeError(`${op}: ${describePlace(failed, info.shape)} ${explain(codes[failed])}`);
  },
  gradient: "constant",
});

/** Throws for the first matrix whose int32 `info` is not 0, and names its place in the batch. */
export function requireSuccess(op: string, info: Tensor, explain: (code: number) => string): void {
  apply(checkInfoOp, [info], { op, explain });
}

/** What the `info` of `eigh` and `svd` means. */
export function explainIteration(code: number): string {
  return code === 1 ? "holds NaN or an infinity" : "could not be decomposed, since the iteration did not converge";
}

/** The first `count` vectors of a gradient. Those that complete a basis are arbitrary, so none may have a gradient. */
export function withoutCompletion(op: string, grad: Tensor, dim: number, count: number): Tensor {
  const surplus = (grad.shape.at(dim) as number) - count;
  if (surplus === 0) return grad;
  const message = `${op}: only the first ${count} vectors have a gradient; ask for the reduced decomposition`;
  requireAll(grad.narrow(dim, count, surplus).eq(0), message);
  return grad.narrow(dim, 0, count);
}

/** `numerators` over the `gaps` between eigenvalues, with zeros on the diagonal. */
export function overGaps(numerators: Tensor, gaps: Tensor): Tensor {
  // Elsewhere 0 / 0 stays NaN: its limit depends on how the loss uses the equal values, and is not 0 in general.
  const isDiagonal = diagonalMask(gaps, columnsOf(gaps));
  return numerators.div(gaps.maskedFill(isDiagonal, 1)).maskedFill(isDiagonal, 0);
}

/** The matrices of values[j] − values[i]. */
export const gapsOf = (values: Tensor): Tensor => values.unsqueeze(-2).sub(values.unsqueeze(-1));

/** x − xᵀ */
export const skew = (x: Tensor): Tensor => x.sub(transposed(x));

/** The symmetric matrices that have the lower triangles of `x`. */
export const mirrorLower = (x: Tensor): Tensor => x.tril().add(transposed(x.tril({ diagonal: -1 })));

/** `grad`, or zeros like `result` if nothing has used that. */
export const orZeros = (grad: Tensor | null, result: Tensor): Tensor => grad ?? filledLike(result, 0);
