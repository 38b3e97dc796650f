import { apply } from "../../dispatch/apply.js";
import { defineOp, type Op } from "../../dispatch/op.js";
import type { Tensor } from "../../tensor/tensor.js";
import { filledLike } from "../creation/fill.js";
import { where } from "../elementwise/where.js";
import { cat } from "../indexing/join.js";
import { identityLike, perMatrix, rowsOf, transposed } from "./matrices.js";

/** The series is a polynomial in A⁴ whose coefficients are cubics in A. At a norm of 1, its 20 terms reach 4e-19. */
const GROUPS = 5;
const GROUP_TERMS = 4;

const factorial = (n: number): number => (n === 0 ? 1 : n * factorial(n - 1));
const oneNorm = (x: Tensor): Tensor => perMatrix(x.abs().sum(-2).amax(-1));

function taylorSeries(a: Tensor): Tensor {
  const square = a.matmul(a);
  const powers = [identityLike(a, rowsOf(a)), a, square, square.matmul(a)];
  const fourth = square.matmul(square);
  let total = filledLike(a, 0);
  for (let group = GROUPS - 1; group >= 0; group--) {
    if (group < GROUPS - 1) total = total.matmul(fourth);
    for (const [term, power] of powers.entries())
      total.add_(power, { alpha: 1 / factorial(group * GROUP_TERMS + term) });
  }
  return total;
}

/** Halves each matrix until its norm is at most 1, and squares the series as often. Float64 absorbs what that loses. */
function scaleAndSquare(input: Tensor): Tensor {
  const a = input.to("float64");
  const halvings = oneNorm(a).log2().ceil().clamp({ min: 0 }).nanToNum({ posinf: 0 });
  const rounds = halvings.amax().item();
  let result = taylorSeries(a.mul(halvings.neg().exp2()));
  for (let round = 0; round < rounds; round++) result = where(halvings.gt(round), result.matmul(result), result);
  return result.to(input.dtype);
}

/** The exponential of square matrices. */
export const matrixExpOp: Op<[a: Tensor]> = defineOp({
  name: "matrixExp",
  decompose: ([a]) => [a.numel() === 0 ? a.clone() : scaleAndSquare(a)],
  saves: () => ({ inputs: [true] }),
  gradient([grad], { inputs: [a] }) {
    if (a.numel() === 0) return [grad];
    // The derivative is the corner of exp([[Aᵀ, G], [0, Aᵀ]]). It is linear in G, whose size should add no halvings.
    const size = rowsOf(a);
    const scale = oneNorm(grad.detach()).clamp({ min: 1 });
    const top = cat([transposed(a), grad.div(scale)], -1);
    const bottom = cat([filledLike(a, 0), transposed(a)], -1);
    const [whole] = apply(matrixExpOp, [cat([top, bottom], -2)]);
    return [whole.narrow(-2, 0, size).narrow(-1, size, size).mul(scale)];
  },
});
