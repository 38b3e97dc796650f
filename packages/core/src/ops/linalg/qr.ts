import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp, type SeveralGrads } from "../../dispatch/op.js";
import { copyKernel, copyOf } from "../../dispatch/operands.js";
import { alias, allocateLike, type Tensor } from "../../tensor/tensor.js";
import { cat } from "../indexing/join.js";
import {
  batchOf,
  columnsOf,
  flatBatch,
  mirrorLower,
  orZeros,
  rowsOf,
  transposed,
  transposedAlias,
  withoutCompletion,
} from "./matrices.js";
import { solveRight } from "./triangular.js";

/** How much of Q is wanted: its first min(m, n) columns, all m, or none. */
export type QrMode = "reduced" | "complete" | "r";

const qrKernel = declareKernel("qr", "columns: out", "basis: out?");

/** The gradient of Q · R, for a reduced factorization. */
function productGradient(Q: Tensor, R: Tensor, ofQ: Tensor, ofR: Tensor): Tensor {
  const steps = rowsOf(R);
  if (columnsOf(R) === steps) {
    const middle = mirrorLower(R.matmul(transposed(ofR)).sub(transposed(ofQ).matmul(Q)));
    return solveRight(transposed(R), ofQ.add(Q.matmul(middle)), { upper: false });
  }
  // The columns beside the square part of R are Qᵀ times those of the input.
  const [beside, ofBeside] = [R, ofR].map((x) => x.slice(-1, { start: steps }));
  const [square, ofSquare] = [R, ofR].map((x) => x.narrow(-1, 0, steps));
  const throughQ = Q.matmul(beside.matmul(transposed(ofBeside)));
  return cat([productGradient(Q, square, ofQ.add(throughQ), ofSquare), Q.matmul(ofBeside)], -1);
}

const qrOp = defineOp<[a: Tensor], { mode: QrMode }, SeveralGrads>({
  name: "qr",
  infer([a], { mode }) {
    const inner = mode === "complete" ? rowsOf(a) : Math.min(rowsOf(a), columnsOf(a));
    return [
      { shape: mode === "r" ? [0] : [...batchOf(a), rowsOf(a), inner], dtype: a.dtype },
      { shape: [...batchOf(a), inner, columnsOf(a)], dtype: a.dtype },
    ];
  },
  run([Q, R], [a], { mode }) {
    const columns = copyOf(transposedAlias(a));
    const basis = mode === "r" ? null : allocateLike(transposedAlias(Q));
    qrKernel(flatBatch(columns), basis && flatBatch(basis));
    copyKernel(R, alias(transposedAlias(columns), R.shape));
    if (basis) copyKernel(Q, transposedAlias(basis));
  },
  saves: () => ({ outputs: [true, true] }),
  gradient([ofQ, ofR], { outputs: [Q, R] }) {
    const steps = Math.min(rowsOf(R), columnsOf(R));
    const ofBasis = withoutCompletion("qr", orZeros(ofQ, Q), -1, steps);
    const [triangle, ofTriangle] = [R, orZeros(ofR, R)].map((x) => x.narrow(-2, 0, steps));
    return [productGradient(Q.narrow(-1, 0, steps), triangle, ofBasis, ofTriangle)];
  },
});

/** Q and R of checked matrices. Without Q, R has no gradient, so `a` must not need one. */
export function factorQR(a: Tensor, mode: QrMode): Tensor[] {
  return apply(qrOp, [a], { mode });
}
