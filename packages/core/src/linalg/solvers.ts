import { readOptions } from "../checks/options.js";
import { checkInteger } from "../checks/values.js";
import { factorLU, inverseOf, invert, requireRegular, solveFactored, substitute } from "../ops/linalg/lu.js";
import { broadcastBatches, checkSquare, transposed } from "../ops/linalg/matrices.js";
import { checkRightSide, solveLeft, solveRight } from "../ops/linalg/triangular.js";
import { countElements, formatShape, normalizeDims, sameShape } from "../tensor/shape.js";
import { checkTensor, type Tensor } from "../tensor/tensor.js";
import type { ErrorOptions } from "./decompositions.js";

/** The option of the solvers. */
export interface SideOptions {
  /** Solves A X = B, which is the default, or with `false` X A = B. */
  left?: boolean;
}

/** Whether B is one vector, or one for each matrix of A. */
export function holdsVectors(op: string, A: Tensor, B: Tensor): boolean {
  return checkTensor(op, B, "B").ndim === 1 || sameShape(B.shape, A.shape.slice(0, -1));
}

/** Lets `solveColumns` solve for the columns of B, or for its rows if not `left`, over the batch of both. */
function onSide(op: string, A: Tensor, B: Tensor, left: boolean, solveColumns: (columns: Tensor) => Tensor): Tensor {
  const [, expanded] = broadcastBatches(op, A, checkRightSide(op, A, B, left));
  return left ? solveColumns(expanded) : transposed(solveColumns(transposed(expanded)));
}

function solveSystem(
  op: string,
  A: Tensor,
  B: Tensor,
  { left, checkErrors }: Required<SideOptions & ErrorOptions>,
): { result: Tensor; info: Tensor } {
  const isVector = holdsVectors(op, checkSquare(op, A, "A"), B);
  const dim = left ? -1 : -2;
  const matrices = checkRightSide(op, A, isVector ? B.unsqueeze(dim) : B, left);
  const factors = factorLU(A.detach());
  if (checkErrors) requireRegular(op, factors.info);
  const result = onSide(op, A, matrices, left, (columns) => solveFactored(A, columns, factors, !left));
  return { result: isVector ? result.squeeze(dim) : result, info: factors.info };
}

/**
 * The X with A X = B. B holds matrices, or one vector, or a vector for each matrix of A. A singular matrix throws.
 *
 * @example
 * ```ts
 * import { tensor } from "@x/core";
 * import { solve } from "@x/core/linalg";
 *
 * solve(tensor([[2, 1], [1, 3]]), tensor([5, 10])); // [1, 3]
 * ```
 */
export function solve(A: Tensor, B: Tensor, options?: SideOptions): Tensor {
  return solveSystem("solve", A, B, { ...readOptions("solve", options, { left: true }), checkErrors: true }).result;
}

/** `solve` without the error. `info` is 0, or the first pivot that was zero. */
export function solveEx(A: Tensor, B: Tensor, options?: SideOptions & ErrorOptions): { result: Tensor; info: Tensor } {
  return solveSystem("solveEx", A, B, readOptions("solveEx", options, { left: true, checkErrors: false }));
}

/**
 * `solve` for the upper or the lower triangle of A, of which nothing else is read. With `unitriangular`, its diagonal
 * is taken to be 1. A zero on the diagonal gives infinities, as a division does.
 */
export function solveTriangular(
  A: Tensor,
  B: Tensor,
  options: SideOptions & { upper: boolean; unitriangular?: boolean },
): Tensor {
  const op = "solveTriangular";
  const { upper, left, unitriangular } = readOptions(op, options, { upper: false, left: true, unitriangular: false });
  if (options?.upper === undefined) throw new TypeError(`${op}: say which triangle A is with { upper: true or false }`);
  checkRightSide(op, checkSquare(op, A, "A"), B, left);
  return (left ? solveLeft : solveRight)(A, B, { upper, unit: unitriangular });
}

/** `solve` with what `luFactor` gave for A. With `adjoint`, it solves for the transpose of A. */
export function luSolve(LU: Tensor, pivots: Tensor, B: Tensor, options?: SideOptions & { adjoint?: boolean }): Tensor {
  const op = "luSolve";
  const { left, adjoint } = readOptions(op, options, { left: true, adjoint: false });
  const expected = checkSquare(op, LU, "LU").shape.slice(0, -1);
  if (checkTensor(op, pivots, "pivots").dtype !== "int32" || !sameShape(pivots.shape, expected)) {
    const got = `${pivots.dtype} ${formatShape(pivots.shape)}`;
    throw new TypeError(`${op}: expected pivots of int32 ${formatShape(expected)}, got ${got}`);
  }
  return onSide(op, LU, B, left, (columns) => substitute(LU, pivots, columns, adjoint === left));
}

/** The inverse of each matrix. A singular one throws. To multiply by an inverse, `solve` is faster and more exact. */
export function inv(A: Tensor): Tensor {
  return inverseOf("inv", checkSquare("inv", A));
}

/** `inv` without the error. `info` is 0, or the first pivot that was zero. */
export function invEx(A: Tensor, options?: ErrorOptions): { inverse: Tensor; info: Tensor } {
  const { checkErrors } = readOptions("invEx", options, { checkErrors: false });
  const inverted = invert(checkSquare("invEx", A));
  if (checkErrors) requireRegular("invEx", inverted.info);
  return inverted;
}

/** A as one square matrix, whose rows are its first `count` dimensions. */
function asSquare(op: string, A: Tensor, count: number): Tensor {
  const size = countElements(A.shape.slice(0, count));
  if (count <= A.ndim && size === countElements(A.shape.slice(count))) return checkSquare(op, A.reshape([size, size]));
  throw new RangeError(`${op}: the first ${count} sizes of ${formatShape(A.shape)} must hold as much as the others`);
}

/** The inverse of A as a map between its first `ind` dimensions (default 2) and the others. */
export function tensorinv(A: Tensor, options?: { ind?: number }): Tensor {
  const op = "tensorinv";
  const ind = checkInteger(op, "ind", readOptions(op, options, { ind: 2 }).ind, 1);
  const inverse = inverseOf(op, asSquare(op, checkTensor(op, A), ind));
  return inverse.reshape([...A.shape.slice(ind), ...A.shape.slice(0, ind)]);
}

/** The X whose contraction with the last dimensions of A is B. The `dims` of A are first moved to its end. */
export function tensorsolve(A: Tensor, B: Tensor, options?: { dims?: readonly number[] }): Tensor {
  const op = "tensorsolve";
  const moved = normalizeDims(op, readOptions(op, options, { dims: [] }).dims, checkTensor(op, A, "A").ndim);
  const ordered = A.permute([...[...A.shape.keys()].filter((dim) => !moved.includes(dim)), ...moved]);
  const square = asSquare(op, ordered, checkTensor(op, B, "B").ndim);
  const { result } = solveSystem(op, square, B.flatten(), { left: true, checkErrors: true });
  return result.reshape(ordered.shape.slice(B.ndim));
}
