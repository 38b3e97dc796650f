import { readOptions } from "../checks/options.js";
import { checkChoice, checkRange } from "../checks/values.js";
import { apply } from "../dispatch/apply.js";
import { filledLike } from "../ops/creation/fill.js";
import { decomposeSymmetric } from "../ops/linalg/eigh.js";
import {
  batchOf,
  broadcastBatches,
  checkMatrices,
  checkSquare,
  columnsOf,
  diagonalOf,
  requireSuccess,
  rowsOf,
  transposed,
} from "../ops/linalg/matrices.js";
import {
  leastSquaresOp,
  pseudoFactors,
  pseudoinverse,
  significant,
  type Tolerances,
} from "../ops/linalg/pseudoinverse.js";
import { factorQR } from "../ops/linalg/qr.js";
import { decomposeSingular, type Svd } from "../ops/linalg/svd.js";
import { checkRightSide, solveLeft } from "../ops/linalg/triangular.js";
import type { Tensor } from "../tensor/tensor.js";
import { holdsVectors } from "./solvers.js";

/** The options of `pinv` and `matrixRank`. */
export interface RankOptions extends Tolerances {
  /** Takes the matrices to be symmetric, and reads only their lower triangles, which is faster. Default false. */
  hermitian?: boolean;
}

/** The options of `lstsq`. */
export interface LstsqOptions {
  /** Singular values up to this times the largest count as zero. Default: the dtype's epsilon times max(m, n). */
  rcond?: number;
  /** `"gels"` uses a QR factorization, which is faster and needs full rank. The others use the SVD. Default `"gelsy"`. */
  driver?: "gels" | "gelsy" | "gelsd" | "gelss";
}

/** What `lstsq` gives. As in PyTorch, what a driver does not report is an empty tensor. */
export interface LstsqResult {
  solution: Tensor;
  /** The squared error of each column, if m > n, every matrix has full rank and the driver is not `"gelsy"`. */
  residuals: Tensor;
  /** Unless the driver is `"gels"`. */
  rank: Tensor;
  /** If the driver is `"gelsd"` or `"gelss"`. */
  singularValues: Tensor;
}

/** The decomposition of A outside the graph, and which of its values count. Those of a symmetric matrix have signs. */
function truncate(op: string, A: Tensor, options: RankOptions | undefined, withVectors: boolean): [Svd, Tensor] {
  const { hermitian, ...tolerances } = readOptions(op, options, { atol: 0, rtol: undefined, hermitian: false });
  if (!hermitian) {
    const svd = decomposeSingular(op, checkMatrices(op, A).detach(), withVectors ? "reduced" : "none");
    return [svd, significant(op, A, svd.S, tolerances)];
  }
  const { values, vectors } = decomposeSymmetric(op, checkSquare(op, A).detach(), withVectors);
  return [{ U: vectors, S: values, Vh: transposed(vectors) }, significant(op, A, values, tolerances)];
}

/** The Moore-Penrose pseudoinverse of each matrix. */
export function pinv(A: Tensor, options?: RankOptions): Tensor {
  return pseudoinverse(A, pseudoFactors(...truncate("pinv", A, options, true)));
}

/** The number of each matrix's singular values that exceed the tolerance, as int64. */
export function matrixRank(A: Tensor, options?: RankOptions): Tensor {
  const [, kept] = truncate("matrixRank", A, options, false);
  return kept.sum(-1);
}

function solveFullRank(A: Tensor, B: Tensor): Tensor {
  const isTall = rowsOf(A) >= columnsOf(A);
  const [Q, R] = factorQR(isTall ? A : transposed(A), "reduced");
  requireSuccess("lstsq", diagonalOf(R).eq(0).any(-1).to("int32"), () => 'lacks the full rank that "gels" needs');
  if (isTall) return solveLeft(R, transposed(Q).matmul(B), { upper: true });
  return Q.matmul(solveLeft(transposed(R), B, { upper: false }));
}

/** The X that minimises |A X − B|, and of those the one with the least norm. B may hold vectors, as in `solve`. */
export function lstsq(A: Tensor, B: Tensor, options?: LstsqOptions): LstsqResult {
  const op = "lstsq";
  const { rcond, driver } = readOptions(op, options, { rcond: undefined, driver: "gelsy" });
  checkChoice(op, "driver", driver, ["gels", "gelsy", "gelsd", "gelss"]);
  if (rcond !== undefined && checkRange(op, "rcond", rcond, 0) >= 0 && driver === "gels") {
    throw new RangeError(`${op}: the driver "gels" assumes full rank, and takes no rcond`);
  }
  const isVector = holdsVectors(op, checkMatrices(op, A, "A"), B);
  const [, targets] = broadcastBatches(op, A, checkRightSide(op, A, isVector ? B.unsqueeze(-1) : B));
  const empty = filledLike(A, 0, [0]);
  const result = { solution: empty, residuals: empty, rank: empty.to("int64"), singularValues: empty };
  if (driver === "gels") {
    result.solution = solveFullRank(A, targets);
  } else {
    const [svd, kept] = truncate(op, A, { rtol: rcond }, true);
    [result.solution] = apply(leastSquaresOp, [A, targets, ...pseudoFactors(svd, kept)]);
    result.rank = kept.sum(-1).expand(batchOf(targets));
    if (driver !== "gelsy") result.singularValues = svd.S.expand([...batchOf(targets), columnsOf(svd.S)]);
  }
  if (driver !== "gelsy" && rowsOf(A) > columnsOf(A) && result.rank.eq(columnsOf(A)).all().item()) {
    result.residuals = A.matmul(result.solution).sub(targets).square().sum(-2);
  }
  return isVector ? { ...result, solution: result.solution.squeeze(-1) } : result;
}
