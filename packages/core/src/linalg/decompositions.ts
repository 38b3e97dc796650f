import { readOptions } from "../checks/options.js";
import { checkChoice } from "../checks/values.js";
import { needsGradient } from "../dispatch/record.js";
import { filledLike } from "../ops/creation/fill.js";
import { factorCholesky } from "../ops/linalg/cholesky.js";
import { decomposeSymmetric } from "../ops/linalg/eigh.js";
import { factorLU, type LuFactors, requireRegular, restoreRows, unpack } from "../ops/linalg/lu.js";
import {
  batchOf,
  checkMatrices,
  checkSquare,
  columnsOf,
  identityLike,
  requireSuccess,
  rowsOf,
  transposed,
} from "../ops/linalg/matrices.js";
import type { CholeskyOptions } from "../ops/linalg/methods.js";
import { factorQR, type QrMode } from "../ops/linalg/qr.js";
import { decomposeSingular, type Svd } from "../ops/linalg/svd.js";
import { solveLeft } from "../ops/linalg/triangular.js";
import { formatShape, sameShape } from "../tensor/shape.js";
import { checkTensor, commonDType, type Tensor } from "../tensor/tensor.js";

/** The option of the functions whose names end in `Ex`, which report a failure in an int32 `info` for each matrix. */
export interface ErrorOptions {
  /** Throws on a failure after all. Default false. */
  checkErrors?: boolean;
}

/** The option of the LU factorizations. */
export interface PivotOptions {
  /** Exchanges rows, without which the factorization is unstable and may not exist. Default true. */
  pivot?: boolean;
}

/** The option of `eigh` and `eigvalsh`. */
export interface EighOptions {
  /** The triangle that is read: the lower one, which is the default, or the upper one. */
  UPLO?: "L" | "U";
}

/** The lower triangle L with A = L Lᵀ. Only that triangle of A is read, and an indefinite matrix throws. */
export function cholesky(A: Tensor, options?: CholeskyOptions): Tensor {
  return checkTensor("cholesky", A).cholesky(options);
}

/** `cholesky` without the error. `info` is 0, or the order of the first leading minor that is not positive. */
export function choleskyEx(A: Tensor, options?: CholeskyOptions & ErrorOptions): { L: Tensor; info: Tensor } {
  const { upper, checkErrors } = readOptions("choleskyEx", options, { upper: false, checkErrors: false });
  const [L, info] = factorCholesky("choleskyEx", A, upper, checkErrors);
  return { L, info };
}

/** The permutation P, the lower triangle L with ones on its diagonal, and the upper triangle U with A = P L U. */
export function lu(A: Tensor, options?: PivotOptions): { P: Tensor; L: Tensor; U: Tensor } {
  const { pivot } = readOptions("lu", options, { pivot: true });
  const { LU, pivots, info } = factorLU(checkMatrices("lu", A), pivot);
  if (pivot) {
    const identity = identityLike(A, rowsOf(A)).expand([...batchOf(A), rowsOf(A), rowsOf(A)]);
    return { P: restoreRows(identity, pivots), ...unpack(LU) };
  }
  // A zero pivot in the last row has nothing below it to eliminate.
  requireSuccess("lu", info.maskedFill(info.eq(rowsOf(A)), 0), (step) => `needs pivoting: pivot ${step} is zero`);
  return { P: filledLike(A, 0, [0]), ...unpack(LU) };
}

/** The LU factorization in the packed form that `luSolve` takes. A singular matrix throws. */
export function luFactor(A: Tensor, options?: PivotOptions): { LU: Tensor; pivots: Tensor } {
  const { pivot } = readOptions("luFactor", options, { pivot: true });
  const { info, ...factors } = factorLU(checkMatrices("luFactor", A), pivot);
  requireRegular("luFactor", info);
  return factors;
}

/** `luFactor` without the error. */
export function luFactorEx(A: Tensor, options?: PivotOptions & ErrorOptions): LuFactors {
  const { pivot, checkErrors } = readOptions("luFactorEx", options, { pivot: true, checkErrors: false });
  const factors = factorLU(checkMatrices("luFactorEx", A), pivot);
  if (checkErrors) requireRegular("luFactorEx", factors.info);
  return factors;
}

/**
 * The orthonormal columns Q and the upper triangle R with A = Q R. Q has min(m, n) columns, or all m in the mode
 * `"complete"`, and is empty in the mode `"r"`.
 */
export function qr(A: Tensor, options?: { mode?: QrMode }): { Q: Tensor; R: Tensor } {
  const given = readOptions("qr", options, { mode: "reduced" }).mode;
  const mode = checkChoice("qr", "mode", given, ["reduced", "complete", "r"]);
  const needsQ = mode === "r" && needsGradient([checkMatrices("qr", A)]);
  const [Q, R] = factorQR(checkMatrices("qr", A), needsQ ? "reduced" : mode);
  return { Q: needsQ ? filledLike(A, 0, [0]) : Q, R };
}

/** The first n columns of the product of the reflectors I − τᵢ vᵢ vᵢᵀ, where vᵢ is a 1 and what A has below (i, i). */
export function householderProduct(A: Tensor, tau: Tensor): Tensor {
  const op = "householderProduct";
  commonDType(op, checkMatrices(op, A), checkTensor(op, tau, "tau"));
  const count = columnsOf(tau);
  if (!sameShape(tau.shape, [...batchOf(A), count]) || count > columnsOf(A) || columnsOf(A) > rowsOf(A)) {
    const shapes = `${formatShape(A.shape)} and ${formatShape(tau.shape)}`;
    throw new RangeError(`${op}: expected shapes [..., m, n] and [..., k] with m ≥ n ≥ k, got ${shapes}`);
  }
  const vectors = A.narrow(-1, 0, count)
    .tril({ diagonal: -1 })
    .add(identityLike(A, rowsOf(A), count));
  const scaled = transposed(vectors).mul(tau.unsqueeze(-1));
  const shares = solveLeft(scaled.matmul(vectors), scaled.narrow(-1, 0, columnsOf(A)), { upper: true, unit: true });
  return identityLike(A, rowsOf(A), columnsOf(A)).sub(vectors.matmul(shares));
}

function lowerOf(op: string, A: Tensor, options?: EighOptions): Tensor {
  const triangle = checkChoice(op, "UPLO", readOptions(op, options, { UPLO: "L" }).UPLO, ["L", "U"]);
  checkSquare(op, A);
  return triangle === "L" ? A : transposed(A);
}

/** The ascending eigenvalues of each symmetric matrix, and its orthonormal eigenvectors as columns. */
export function eigh(A: Tensor, options?: EighOptions): { eigenvalues: Tensor; eigenvectors: Tensor } {
  const { values, vectors } = decomposeSymmetric("eigh", lowerOf("eigh", A, options), true);
  return { eigenvalues: values, eigenvectors: vectors };
}

/** The eigenvalues of `eigh` alone, which is faster. */
export function eigvalsh(A: Tensor, options?: EighOptions): Tensor {
  return decomposeSymmetric("eigvalsh", lowerOf("eigvalsh", A, options), false).values;
}

/** The singular value decomposition. U and Vh are square, or with `fullMatrices: false` have min(m, n) vectors. */
export function svd(A: Tensor, options?: { fullMatrices?: boolean }): Svd {
  const { fullMatrices } = readOptions("svd", options, { fullMatrices: true });
  return decomposeSingular("svd", checkMatrices("svd", A), fullMatrices ? "full" : "reduced");
}

/** The singular values of `svd` alone, which is faster. */
export function svdvals(A: Tensor): Tensor {
  return decomposeSingular("svdvals", checkMatrices("svdvals", A), "none").S;
}
