import { readOptions } from "../checks/options.js";
import { checkChoice, checkNumber } from "../checks/values.js";
import type { DType } from "../device/dtype.js";
import { invert } from "../ops/linalg/lu.js";
import { checkMatrices, checkSquare, columnsOf, rowsOf } from "../ops/linalg/matrices.js";
import { decomposeSingular } from "../ops/linalg/svd.js";
import { REDUCE_DEFAULTS, type ReduceOptions, readReduction, reducedShape } from "../ops/reduction/dims.js";
import { formatShape, normalizeDims } from "../tensor/shape.js";
import { checkFloating, checkTensor, type Tensor } from "../tensor/tensor.js";

/**
 * The order of a matrix norm: Frobenius's or the nuclear one, or ±1, ±2 or ±Infinity. These take the largest (+) or
 * the least (−) of the columns' sums, the singular values and the rows' sums respectively.
 */
export type MatrixOrder = "fro" | "nuc" | number;

/** The options of the norms. */
export interface LinalgNormOptions<Order = MatrixOrder> extends ReduceOptions {
  /** The order of the norm. */
  ord?: Order;
  /** The floating-point dtype that the input is first converted to. */
  dtype?: DType;
}

const MATRIX_ORDERS = ["fro", "nuc", 1, -1, 2, -2, Infinity, -Infinity] as const;

function convert(op: string, x: Tensor, dtype: DType | undefined): Tensor {
  return checkFloating(op, dtype === undefined ? x : checkTensor(op, x).to({ dtype }));
}

/** The largest or the least along the last dimension. The largest of no magnitudes is 0. */
function extreme(op: string, magnitudes: Tensor, ord: number): Tensor {
  if (columnsOf(magnitudes) > 0) return ord > 0 ? magnitudes.amax(-1) : magnitudes.amin(-1);
  if (ord > 0) return magnitudes.sum(-1);
  throw new RangeError(`${op}: an empty matrix has no norm of order ${ord}`);
}

function normOfMatrices(op: string, x: Tensor, ord: MatrixOrder): Tensor {
  if (ord === "fro") return x.norm({ dim: [-2, -1] });
  if (ord !== "nuc" && Math.abs(ord) !== 2) return extreme(op, x.abs().sum(Math.abs(ord) === 1 ? -2 : -1), ord);
  const { S } = decomposeSingular(op, checkMatrices(op, x), "none");
  return ord === "nuc" ? S.sum(-1) : extreme(op, S, ord);
}

/** The norm of order `ord` (default 2, and any number) over `dim`, or over everything. */
export function vectorNorm(x: Tensor, options?: LinalgNormOptions<number>): Tensor {
  const op = "vectorNorm";
  const { ord, dim, keepdim, dtype } = readOptions(op, options, { ...REDUCE_DEFAULTS, ord: 2, dtype: undefined });
  const input = convert(op, x, dtype);
  // Unlike a count of the nonzero elements, this stays in the graph.
  if (checkNumber(op, "ord", ord) === 0) return input.sign().abs().add(input.isnan()).sum({ dim, keepdim });
  return input.norm({ p: ord, dim, keepdim });
}

/** The norm of order `ord` (default `"fro"`) of the matrices in the two dimensions `dim`, by default the last ones. */
export function matrixNorm(A: Tensor, options?: LinalgNormOptions): Tensor {
  const op = "matrixNorm";
  const { ord, dim, keepdim, dtype } = readOptions(op, options, {
    ord: "fro",
    dim: [-2, -1],
    keepdim: false,
    dtype: undefined,
  });
  const input = convert(op, A, dtype);
  if (input.ndim < 2) throw new RangeError(`${op}: expected at least 2 dimensions, got ${formatShape(A.shape)}`);
  const dims = normalizeDims(op, dim, input.ndim);
  if (dims.length !== 2) throw new RangeError(`${op}: dim must name two dimensions, got ${formatShape(dims)}`);
  const matrices = input.permute([...[...input.shape.keys()].filter((at) => !dims.includes(at)), ...dims]);
  const norms = normOfMatrices(op, matrices, checkChoice(op, "ord", ord, MATRIX_ORDERS));
  return norms.reshape(reducedShape(input.shape, readReduction(op, input.shape, dims, keepdim)));
}

/**
 * `vectorNorm` over one dimension, or `matrixNorm` over two. Without `dim` it takes all of them, and with neither `dim`
 * nor `ord` it is the 2-norm of all elements.
 */
export function norm(A: Tensor, options?: LinalgNormOptions): Tensor {
  const { ord, dim } = readOptions("norm", options, { ...REDUCE_DEFAULTS, ord: undefined, dtype: undefined });
  const { ndim } = checkTensor("norm", A);
  const count = dim === undefined ? ndim : [dim].flat().length;
  if (count === 1 || (ord === undefined && dim === undefined)) {
    return vectorNorm(A, options as LinalgNormOptions<number>);
  }
  if (count === 2) return matrixNorm(A, options);
  throw new RangeError(`norm: a norm takes one or two dimensions, got ${count}; name them with dim`);
}

/** The condition number |A| · |A⁻¹| in the matrix norm of order `p`, by default 2. A singular matrix has Infinity. */
export function cond(A: Tensor, options?: { p?: MatrixOrder }): Tensor {
  const op = "cond";
  const p = checkChoice(op, "p", readOptions(op, options, { p: 2 }).p, MATRIX_ORDERS);
  const isSpectral = p === 2 || p === -2;
  (isSpectral ? checkMatrices : checkSquare)(op, A);
  if (rowsOf(A) === 0 || columnsOf(A) === 0) return A.sum([-2, -1]);
  if (isSpectral) {
    const { S } = decomposeSingular(op, A, "none");
    const [largest, least] = [0, -1].map((at) => S.select(-1, at));
    return p === 2 ? largest.div(least).maskedFill(least.eq(0), Infinity) : least.div(largest);
  }
  const { inverse, info } = invert(A);
  const isSingular = info.ne(0);
  const finite = inverse.maskedFill(isSingular.unsqueeze(-1).unsqueeze(-1), 0);
  return normOfMatrices(op, A, p)
    .mul(normOfMatrices(op, finite, p))
    .maskedFill(isSingular, Infinity);
}
