import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp, type SeveralGrads } from "../../dispatch/op.js";
import { copyKernel, copyOf } from "../../dispatch/operands.js";
import { needsGradient } from "../../dispatch/record.js";
import { allocateLike, type Tensor } from "../../tensor/tensor.js";
import {
  batchOf,
  columnsOf,
  explainIteration,
  flatBatch,
  gapsOf,
  overGaps,
  requireSuccess,
  rowsOf,
  skew,
  sumOf,
  transposed,
  transposedAlias,
  withoutCompletion,
} from "./matrices.js";

/** A singular value decomposition, A = U · diag(S) · Vh. */
export interface Svd {
  /** The left singular vectors, as columns. */
  U: Tensor;
  /** The singular values, descending. */
  S: Tensor;
  /** The right singular vectors, as rows. */
  Vh: Tensor;
}

/** How many vectors are wanted on each side: none, min(m, n), or a whole basis. */
type Extent = "none" | "reduced" | "full";

const svdKernel = declareKernel(
  "svd",
  "matrices: out",
  "values: out",
  "shortVectors: out",
  "longVectors: out",
  "info: out",
);

/** What the gradient of one side's vectors adds to that of a matrix which has them as its left ones. */
function throughVectors(own: Tensor, ofOwn: Tensor, S: Tensor, otherRows: Tensor): Tensor {
  const inBasis = transposed(own).matmul(ofOwn);
  const values = S.unsqueeze(-2);
  const turning = overGaps(skew(inBasis).mul(values), gapsOf(S).mul(values.add(S.unsqueeze(-1))));
  if (rowsOf(own) === columnsOf(own)) return own.matmul(turning).matmul(otherRows);
  const leaving = ofOwn.sub(own.matmul(inBasis)).div(values);
  return own.matmul(turning).add(leaving).matmul(otherRows);
}

const svdOp = defineOp<[a: Tensor], { extent: Extent }, SeveralGrads>({
  name: "svd",
  infer([a], { extent }) {
    const count = Math.min(rowsOf(a), columnsOf(a));
    const vectorsOf = (length: number): number => ({ none: 0, reduced: count, full: length })[extent];
    return [
      { shape: a.shape.with(-1, vectorsOf(rowsOf(a))), dtype: a.dtype },
      { shape: [...batchOf(a), count], dtype: a.dtype },
      { shape: a.shape.with(-2, vectorsOf(columnsOf(a))), dtype: a.dtype },
      { shape: batchOf(a), dtype: "int32" },
    ];
  },
  run([U, S, Vh, info], [a]) {
    const isWide = rowsOf(a) <= columnsOf(a);
    const Ut = allocateLike(transposedAlias(U));
    const [short, long] = (isWide ? [Ut, Vh] : [Vh, Ut]).map((vectors) => flatBatch(vectors));
    copyKernel(info, 0);
    svdKernel(flatBatch(copyOf(isWide ? a : transposedAlias(a))), flatBatch(S, 1), short, long, info);
    copyKernel(U, transposedAlias(Ut));
  },
  saves: () => ({ outputs: [true, true, true] }),
  gradient([ofU, ofS, ofVh], { outputs: [wholeU, S, wholeVh] }) {
    const count = columnsOf(S);
    const U = wholeU.narrow(-1, 0, count);
    const Vh = wholeVh.narrow(-2, 0, count);
    const ofV = ofVh && transposed(withoutCompletion("svd", ofVh, -2, count));
    return [
      sumOf(
        ofS && U.mul(ofS.unsqueeze(-2)).matmul(Vh),
        ofU && throughVectors(U, withoutCompletion("svd", ofU, -1, count), S, Vh),
        ofV && transposed(throughVectors(transposed(Vh), ofV, S, transposed(U))),
      ),
    ];
  },
});

/** The decomposition of checked matrices. */
export function decomposeSingular(op: string, a: Tensor, extent: Extent): Svd {
  const [U, S, Vh, info] = apply(svdOp, [a], { extent: extent === "none" && needsGradient([a]) ? "reduced" : extent });
  requireSuccess(op, info, explainIteration);
  return { U, S, Vh };
}
