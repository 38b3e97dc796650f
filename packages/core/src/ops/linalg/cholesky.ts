import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp } from "../../dispatch/op.js";
import { copyKernel } from "../../dispatch/operands.js";
import type { Tensor } from "../../tensor/tensor.js";
import { batchOf, checkSquare, flatBatch, mirrorLower, requireSuccess, transposed } from "./matrices.js";
import { solveLeft, solveRight } from "./triangular.js";

const choleskyKernel = declareKernel("cholesky", "matrices: out", "info: out");

/** Gives the U with A = Uᵀ U, from the upper triangle of A, and the first minor that is not positive. */
const choleskyOp = defineOp<[a: Tensor]>({
  name: "cholesky",
  infer: ([a]) => [
    { shape: a.shape, dtype: a.dtype },
    { shape: batchOf(a), dtype: "int32" },
  ],
  run([factor, info], [a]) {
    copyKernel(factor, a);
    copyKernel(info, 0);
    choleskyKernel(flatBatch(factor), info);
  },
  saves: () => ({ outputs: [true] }),
  gradient([grad], { outputs: [factor] }) {
    const middle = mirrorLower(factor.matmul(transposed(grad))).mul(0.5);
    return [solveRight(transposed(factor), solveLeft(factor, middle, { upper: true }), { upper: false })];
  },
});

/** The Cholesky factor, and for each matrix 0 or the order of its first leading minor that is not positive. */
export function factorCholesky(op: string, a: Tensor, upper: boolean, checkErrors: boolean): Tensor[] {
  checkSquare(op, a);
  const [factor, info] = apply(choleskyOp, [upper ? a : transposed(a)]);
  if (checkErrors) {
    requireSuccess(
      op,
      info,
      (order) => `is not positive-definite: its leading minor of order ${order} is not positive`,
    );
  }
  return [upper ? factor : transposed(factor), info];
}
