import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp, type Op } from "../../dispatch/op.js";
import { copyKernel, packed } from "../../dispatch/operands.js";
import type { Tensor } from "../../tensor/tensor.js";
import { filledLike } from "../creation/fill.js";
import { cat } from "../indexing/join.js";
import { batchOf, columnsOf, flatBatch, identityLike, requireSuccess, rowsOf, transposed } from "./matrices.js";
import { solveLeft, solveRight } from "./triangular.js";

/** An LU factorization in LAPACK's packed form. */
export interface LuFactors {
  /** U on and above the diagonal, and L without its diagonal of ones below it. */
  readonly LU: Tensor;
  /** For each step, the row that it exchanged its own with. They are int32 and count from 1. */
  readonly pivots: Tensor;
  /** For each matrix 0, or the first step whose pivot was zero. */
  readonly info: Tensor;
}

const UPPER = { upper: true };
const LOWER = { upper: false };
const UNIT_UPPER = { upper: true, unit: true };
const UNIT_LOWER = { upper: false, unit: true };

const factorKernel = declareKernel("luFactor", "matrices: out", "pivots: out", "info: out", "pivot: flag");
const orderKernel = declareKernel("pivotOrder", "out: out", "pivots: tensor");

const orderOp = defineOp<[pivots: Tensor], { rows: number }>({
  name: "pivotOrder",
  infer: ([{ shape }], { rows }) => [{ shape: shape.with(-1, rows), dtype: "int64" }],
  run: ([out], [pivots]) => orderKernel(flatBatch(out, 1), flatBatch(packed(pivots), 1)),
  gradient: "constant",
});

function rowOrder(pivots: Tensor, x: Tensor): Tensor {
  const [order] = apply(orderOp, [pivots], { rows: rowsOf(x) });
  return order.unsqueeze(-1).expand(x.shape);
}

/** Exchanges the rows of `x` as `pivots` say. */
function permuteRows(x: Tensor, pivots: Tensor): Tensor {
  return x.gather(-2, rowOrder(pivots, x));
}

/** Undoes `permuteRows`. */
export function restoreRows(x: Tensor, pivots: Tensor): Tensor {
  return filledLike(x, 0).scatter(-2, rowOrder(pivots, x), x);
}

/** The two factors of a packed factorization. */
export function unpack(LU: Tensor): { L: Tensor; U: Tensor } {
  const steps = Math.min(rowsOf(LU), columnsOf(LU));
  const below = LU.narrow(-1, 0, steps).tril({ diagonal: -1 });
  return { L: below.add(identityLike(LU, rowsOf(LU), steps)), U: LU.narrow(-2, 0, steps).triu() };
}

/** The gradient of L · U, given that of the packed factors. */
function productGradient(grad: Tensor, LU: Tensor): Tensor {
  const steps = Math.min(rowsOf(LU), columnsOf(LU));
  const cut = (x: Tensor, dim: number): Tensor[] => [x.narrow(dim, 0, steps), x.slice(dim, { start: steps })];
  // What lies beside or below the square part is a triangular solve away from it.
  if (columnsOf(LU) > steps) {
    const [square, beside] = cut(LU, -1);
    const [ofSquare, ofBeside] = cut(grad, -1);
    const rest = solveLeft(transposed(square), ofBeside, UNIT_UPPER);
    const throughL = rest.matmul(transposed(beside)).tril({ diagonal: -1 });
    return cat([productGradient(ofSquare.sub(throughL), square), rest], -1);
  }
  if (rowsOf(LU) > steps) {
    const [square, below] = cut(LU, -2);
    const [ofSquare, ofBelow] = cut(grad, -2);
    const rest = solveRight(transposed(square), ofBelow, LOWER);
    const throughU = transposed(below).matmul(rest).triu();
    return cat([productGradient(ofSquare.sub(throughU), square), rest], -2);
  }
  const { L, U } = unpack(LU);
  const middle = transposed(L)
    .matmul(grad)
    .tril({ diagonal: -1 })
    .add(grad.matmul(transposed(U)).triu());
  return solveRight(transposed(LU), solveLeft(transposed(LU), middle, UNIT_UPPER), LOWER);
}

const factorOp = defineOp<[a: Tensor], { pivot: boolean }>({
  name: "luFactor",
  infer: ([a]) => [
    { shape: a.shape, dtype: a.dtype },
    { shape: [...batchOf(a), Math.min(rowsOf(a), columnsOf(a))], dtype: "int32" },
    { shape: batchOf(a), dtype: "int32" },
  ],
  run([LU, pivots, info], [a], { pivot }) {
    copyKernel(LU, a);
    copyKernel(info, 0);
    factorKernel(flatBatch(LU), flatBatch(pivots, 1), info, pivot);
  },
  saves: () => ({ outputs: [true, true] }),
  gradient: ([grad], { outputs: [LU, pivots] }) => [restoreRows(productGradient(grad, LU), pivots)],
});

/** LuFactors checked matrices, and does not mind a zero pivot. */
export function factorLU(a: Tensor, pivot: boolean = true): LuFactors {
  const [LU, pivots, info] = apply(factorOp, [a], { pivot });
  return { LU, pivots, info };
}

/** Throws if a pivot was zero. */
export function requireRegular(op: string, info: Tensor): void {
  requireSuccess(op, info, (step) => `is singular: pivot ${step} of its LU factorization is zero`);
}

/** The X with A X = B, or with Aᵀ X = B if `adjoint`, from the factors of A. B has the whole batch. */
export function substitute(LU: Tensor, pivots: Tensor, b: Tensor, adjoint: boolean): Tensor {
  if (!adjoint) return solveLeft(LU, solveLeft(LU, permuteRows(b, pivots), UNIT_LOWER), UPPER);
  return restoreRows(solveLeft(transposed(LU), solveLeft(transposed(LU), b, LOWER), UNIT_UPPER), pivots);
}

/** The factors are constants. A is an input only to get its gradient, which is simpler than one through them. */
const solveOp: Op<[a: Tensor, b: Tensor, LU: Tensor, pivots: Tensor], { adjoint: boolean }> = defineOp({
  name: "solve",
  decompose: ([, b, LU, pivots], { adjoint }) => [substitute(LU, pivots, b, adjoint)],
  saves: (needs) => ({ inputs: [true, false, true, true], outputs: [needs[0]] }),
  gradient([grad], { inputs: [a, , LU, pivots], outputs: [x] }, { adjoint }, needs) {
    const [ofB] = apply(solveOp, [a, grad, LU, pivots], { adjoint: !adjoint });
    return [needs[0] && (adjoint ? x.matmul(transposed(ofB)) : ofB.matmul(transposed(x))).neg(), ofB];
  },
});

/** `substitute` with the factors of `a.detach()`, and with a gradient for `a`. */
export function solveFactored(a: Tensor, b: Tensor, { LU, pivots }: LuFactors, adjoint: boolean = false): Tensor {
  return apply(solveOp, [a, b, LU, pivots], { adjoint })[0];
}

/** The inverses of checked square matrices, and the `info` of their factorization. */
export function invert(a: Tensor, factors: LuFactors = factorLU(a.detach())): { inverse: Tensor; info: Tensor } {
  return { inverse: solveFactored(a, identityLike(a, rowsOf(a)).expand(a.shape), factors), info: factors.info };
}

/** The inverses of checked square matrices, or an error that names a singular one. */
export function inverseOf(op: string, a: Tensor): Tensor {
  const { inverse, info } = invert(a);
  requireRegular(op, info);
  return inverse;
}
