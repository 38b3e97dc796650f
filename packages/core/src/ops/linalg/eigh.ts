import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp, type SeveralGrads } from "../../dispatch/op.js";
import { copyKernel, copyOf } from "../../dispatch/operands.js";
import { needsGradient } from "../../dispatch/record.js";
import { allocateLike, type Tensor } from "../../tensor/tensor.js";
import {
  batchOf,
  diagonalMatrices,
  explainIteration,
  flatBatch,
  gapsOf,
  overGaps,
  requireSuccess,
  skew,
  sumOf,
  transposed,
  transposedAlias,
} from "./matrices.js";

const eighKernel = declareKernel("eigh", "matrices: out", "values: out", "vectors: out", "info: out");

const eighOp = defineOp<[a: Tensor], { withVectors: boolean }, SeveralGrads>({
  name: "eigh",
  infer: ([a], { withVectors }) => [
    { shape: a.shape.slice(0, -1), dtype: a.dtype },
    { shape: withVectors ? a.shape : a.shape.with(-1, 0), dtype: a.dtype },
    { shape: batchOf(a), dtype: "int32" },
  ],
  run([values, vectors, info], [a]) {
    const rows = allocateLike(transposedAlias(vectors));
    copyKernel(info, 0);
    eighKernel(flatBatch(copyOf(a)), flatBatch(values, 1), flatBatch(rows), info);
    copyKernel(vectors, transposedAlias(rows));
  },
  saves: () => ({ outputs: [true, true] }),
  gradient([ofValues, ofVectors], { outputs: [values, vectors] }) {
    const turning = ofVectors && overGaps(skew(transposed(vectors).matmul(ofVectors)).mul(0.5), gapsOf(values));
    const middle = sumOf(ofValues && diagonalMatrices(ofValues), turning);
    return [vectors.matmul(middle).matmul(transposed(vectors))];
  },
});

/** The ascending eigenvalues of checked matrices, from their lower triangles, and if wanted the eigenvectors. */
export function decomposeSymmetric(op: string, a: Tensor, withVectors: boolean): { values: Tensor; vectors: Tensor } {
  const [values, vectors, info] = apply(eighOp, [a], { withVectors: withVectors || needsGradient([a]) });
  requireSuccess(op, info, explainIteration);
  return { values, vectors };
}
