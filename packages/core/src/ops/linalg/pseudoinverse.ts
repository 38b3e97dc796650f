import { checkRange } from "../../checks/values.js";
import { apply } from "../../dispatch/apply.js";
import { defineOp, type Op } from "../../dispatch/op.js";
import { formatShape, sameShape } from "../../tensor/shape.js";
import { Tensor } from "../../tensor/tensor.js";
import { where } from "../elementwise/where.js";
import { columnsOf, rowsOf, transposed } from "./matrices.js";
import type { Svd } from "./svd.js";

/** When a singular value counts as zero: if it is at most max(atol, rtol · the largest). */
export interface Tolerances {
  /** One number, or one for each matrix. Default 0. */
  atol?: number | Tensor;
  /** The same. Default: 0 where `atol` is positive, and elsewhere the dtype's epsilon times max(m, n). */
  rtol?: number | Tensor;
}

/** Which of the singular values or eigenvalues of `a` count. */
export function significant(op: string, a: Tensor, values: Tensor, { atol = 0, rtol }: Tolerances): Tensor {
  const magnitudes = values.detach().abs().to("float64");
  const largest = columnsOf(values) === 0 ? magnitudes.sum(-1) : magnitudes.amax(-1);
  const read = (name: string, value: number | Tensor): Tensor => {
    const given = value instanceof Tensor ? value.detach() : checkRange(op, name, value, 0);
    const each = largest.mul(0).add(given);
    if (sameShape(each.shape, largest.shape)) return each;
    throw new RangeError(`${op}: ${name} does not fit a batch of shape ${formatShape(largest.shape)}`);
  };
  const absolute = read("atol", atol);
  const roundoff = (a.dtype === "float32" ? 2 ** -23 : 2 ** -52) * Math.max(rowsOf(a), columnsOf(a));
  const relative = rtol === undefined ? absolute.le(0).to("float64").mul(roundoff) : read("rtol", rtol);
  return magnitudes.gt(absolute.maximum(relative.mul(largest)).unsqueeze(-1));
}

/** The constants of a pseudoinverse, which is `right · left`. */
export type PseudoFactors = [right: Tensor, left: Tensor];

/** The factors that invert the singular values which are `kept`. */
export function pseudoFactors({ U, S, Vh }: Svd, kept: Tensor): PseudoFactors {
  return [transposed(Vh).mul(where(kept, S.reciprocal(), 0).unsqueeze(-2)), transposed(U)];
}

/** The gradient of A at a constant rank, given that of its pseudoinverse P. It forms only the smaller squares. */
function gradientOfInput(a: Tensor, P: Tensor, grad: Tensor): Tensor {
  if (rowsOf(a) < columnsOf(a)) return transposed(gradientOfInput(transposed(a), transposed(P), transposed(grad)));
  const [Pt, gradT] = [P, grad].map(transposed);
  const inner = P.matmul(gradT);
  const offRange = gradT.sub(a.matmul(inner)).matmul(P.matmul(Pt));
  const offRowSpace = inner.sub(inner.matmul(P.matmul(a)));
  return offRange.add(Pt.matmul(offRowSpace.sub(grad.matmul(Pt))));
}

/** A is an input only to get its gradient, which unlike one through the decomposition allows equal singular values. */
const pinvOp = defineOp<[a: Tensor, ...PseudoFactors]>({
  name: "pinv",
  decompose: ([, right, left]) => [right.matmul(left)],
  saves: () => ({ inputs: [true], outputs: [true] }),
  gradient: ([grad], { inputs: [a], outputs: [P] }) => [gradientOfInput(a, P, grad)],
});

/** The pseudoinverse of `a`, from the factors of `a.detach()`. */
export function pseudoinverse(a: Tensor, factors: PseudoFactors): Tensor {
  return apply(pinvOp, [a, ...factors])[0];
}

/** Applies the factors one after the other, which leaves a smaller residual than their product would. */
export const leastSquaresOp: Op<[a: Tensor, b: Tensor, ...PseudoFactors]> = defineOp({
  name: "lstsq",
  decompose: ([, b, right, left]) => [right.matmul(left.matmul(b))],
  saves: (needs) => ({ inputs: [true, needs[0], true, true] }),
  gradient([grad], { inputs: [a, b, ...factors] }, _, needs) {
    const P = pseudoinverse(a, factors);
    return [needs[0] && gradientOfInput(a, P, grad.matmul(transposed(b))), needs[1] && transposed(P).matmul(grad)];
  },
});
