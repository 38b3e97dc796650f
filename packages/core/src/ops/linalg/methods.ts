import { readOptions } from "../../checks/options.js";
import { checkInteger } from "../../checks/values.js";
import { apply } from "../../dispatch/apply.js";
import { formatShape } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { factorCholesky } from "./cholesky.js";
import { determinant, type SignedLogDeterminant, signedLogDeterminant } from "./determinant.js";
import { inverseOf } from "./lu.js";
import {
  checkMatrices,
  checkSquare,
  columnsOf,
  diagonalOf,
  identityLike,
  requireSuccess,
  rowsOf,
  transposed,
} from "./matrices.js";
import { matrixExpOp } from "./matrix-exp.js";
import { pseudoFactors, pseudoinverse, significant } from "./pseudoinverse.js";
import { decomposeSingular } from "./svd.js";
import { checkRightSide, solveLeft } from "./triangular.js";

/** The option of the functions that make or take a Cholesky factor. */
export interface CholeskyOptions {
  /** The factor is the upper triangle U with A = Uᵀ U, and not the lower one L with A = L Lᵀ. Default false. */
  upper?: boolean;
}

/** The Cholesky factor of each positive-definite matrix. Only the factor's own triangle of the input is read. */
export function cholesky(this: Tensor, options?: CholeskyOptions): Tensor {
  return factorCholesky("cholesky", this, readOptions("cholesky", options, { upper: false }).upper, true)[0];
}

function solveByFactor(op: string, factor: Tensor, b: Tensor, options?: CholeskyOptions): Tensor {
  const lower = readOptions(op, options, { upper: false }).upper ? transposed(factor) : factor;
  const isSingular = diagonalOf(factor).eq(0).any(-1);
  requireSuccess(op, isSingular.to("int32"), () => "is singular: its factor has a zero on the diagonal");
  return solveLeft(transposed(lower), solveLeft(lower, b, { upper: false }), { upper: true });
}

/** The X with A X = B, where B is this tensor and `factor` is the Cholesky factor of A. */
export function choleskySolve(this: Tensor, factor: Tensor, options?: CholeskyOptions): Tensor {
  const op = "choleskySolve";
  return solveByFactor(op, factor, checkRightSide(op, checkSquare(op, factor, "the factor"), this), options);
}

/** The inverse of the matrix whose Cholesky factor this is. */
export function choleskyInverse(this: Tensor, options?: CholeskyOptions): Tensor {
  const op = "choleskyInverse";
  return solveByFactor(op, this, identityLike(this, rowsOf(checkSquare(op, this))), options);
}

/** The determinant of each matrix. */
export function det(this: Tensor): Tensor {
  return determinant(checkSquare("det", this));
}

/** The sign of each determinant and the logarithm of its magnitude, which does not overflow. */
export function slogdet(this: Tensor): SignedLogDeterminant {
  return signedLogDeterminant(checkSquare("slogdet", this));
}

/** The logarithm of each determinant. It is NaN for a negative one. */
export function logdet(this: Tensor): Tensor {
  const { sign, logabsdet } = signedLogDeterminant(checkSquare("logdet", this));
  return logabsdet.maskedFill(sign.lt(0), NaN);
}

/** The inverse of each matrix. A singular one throws. */
export function inverse(this: Tensor): Tensor {
  return inverseOf("inverse", checkSquare("inverse", this));
}

/** The pseudoinverse of each matrix, without the singular values up to `rcond` (default 1e-15) times the largest. */
export function pinverse(this: Tensor, options?: { rcond?: number }): Tensor {
  const op = "pinverse";
  const { rcond } = readOptions(op, options, { rcond: 1e-15 });
  const svd = decomposeSingular(op, checkMatrices(op, this).detach(), "reduced");
  return pseudoinverse(this, pseudoFactors(svd, significant(op, this, svd.S, { rtol: rcond })));
}

/** The exponential of each matrix, Σ Aᵏ / k!. */
export function matrixExp(this: Tensor): Tensor {
  return apply(matrixExpOp, [checkSquare("matrixExp", this)])[0];
}

function positivePower(a: Tensor, n: number): Tensor {
  if (n === 1) return a;
  const even = positivePower(a.matmul(a), Math.floor(n / 2));
  return n % 2 === 0 ? even : even.matmul(a);
}

/** The `n`-th power of each matrix, for a whole `n`. A negative power is that of the inverse. */
export function matrixPower(this: Tensor, n: number): Tensor {
  const op = "matrixPower";
  if (this.ndim < 2 || rowsOf(this) !== columnsOf(this)) {
    throw new RangeError(`${op}: expected square matrices, got ${formatShape(this.shape)}`);
  }
  if (checkInteger(op, "n", n) < 0) return positivePower(inverseOf(op, checkSquare(op, this)), -n);
  // Copying into a clone keeps the identity in the graph, with a gradient of zero.
  if (n === 0) return this.clone().copy_(identityLike(this, rowsOf(this)));
  return n === 1 ? this.clone() : positivePower(this, n);
}
