import { apply } from "../../dispatch/apply.js";
import { defineOp, type Op } from "../../dispatch/op.js";
import type { Tensor } from "../../tensor/tensor.js";
import { range } from "../creation/fill.js";
import { where } from "../elementwise/where.js";
import { factorLU, invert, type LuFactors } from "./lu.js";
import {
  columnsOf,
  diagonalMask,
  diagonalMatrices,
  diagonalOf,
  identityLike,
  perMatrix,
  transposed,
} from "./matrices.js";
import { decomposeSingular } from "./svd.js";

/** A determinant as its sign and the logarithm of its magnitude. */
export interface SignedLogDeterminant {
  /** −1, 1, or 0 for a singular matrix. */
  sign: Tensor;
  /** −Infinity for a singular matrix. */
  logabsdet: Tensor;
}

/** The matrix, which is an input only to get its gradient, and its constant factors. */
type Factored = [a: Tensor, LU: Tensor, pivots: Tensor, info: Tensor];

const inputsOf = (a: Tensor, { LU, pivots, info }: LuFactors = factorLU(a.detach())): Factored => [a, LU, pivots, info];

/** The determinant of the row exchanges. */
function paritySign(LU: Tensor, pivots: Tensor): Tensor {
  const isExchange = pivots.sub(1).ne(range(LU, columnsOf(LU)));
  return isExchange.to(LU.dtype).mul(-2).add(1).prod(-1);
}

function inverseTransposed([a, LU, pivots, info]: Factored): Tensor {
  return transposed(invert(a, { LU, pivots, info }).inverse);
}

/** The matrix of cofactors without a division: each singular value gives way to the product of the others. */
function cofactorsBySvd(a: Tensor): Tensor {
  const { U, S, Vh } = decomposeSingular("det", a, "reduced");
  const others = where(diagonalMask(a, columnsOf(a)), 1, S.unsqueeze(-2)).prod(-1);
  const orientation = determinant(U.matmul(Vh).detach()).sign();
  return U.mul(others.unsqueeze(-2)).matmul(Vh).mul(perMatrix(orientation));
}

function cofactors(inputs: Factored, determinants: Tensor): Tensor {
  const [a] = inputs;
  const isSingular = perMatrix(determinants.eq(0));
  if (!isSingular.any().item()) return inverseTransposed(inputs).mul(perMatrix(determinants));
  // Each formula gets a harmless matrix in the places of the other, since a NaN would survive a zero gradient.
  const size = columnsOf(a);
  const regular = inputsOf(where(isSingular, identityLike(a, size), a));
  const singular = where(isSingular, a, diagonalMatrices(range(a, size, a.dtype).div(size).add(1)));
  return where(isSingular, cofactorsBySvd(singular), inverseTransposed(regular).mul(perMatrix(determinants)));
}

const detOp: Op<Factored> = defineOp({
  name: "det",
  decompose: ([, LU, pivots]) => [diagonalOf(LU).to("float64").prod(-1).to(LU.dtype).mul(paritySign(LU, pivots))],
  saves: () => ({ inputs: [true, true, true, true], outputs: [true] }),
  gradient: ([grad], { inputs, outputs: [determinants] }) => [cofactors(inputs, determinants).mul(perMatrix(grad))],
});

const logAbsDetOp = defineOp<Factored>({
  name: "slogdet",
  decompose: ([, LU]) => [diagonalOf(LU).abs().log().sum(-1)],
  saves: () => ({ inputs: [true, true, true, true] }),
  gradient: ([grad], { inputs }) => [inverseTransposed(inputs).mul(perMatrix(grad))],
});

/** The determinants of checked square matrices. */
export function determinant(a: Tensor): Tensor {
  return apply(detOp, inputsOf(a))[0];
}

/** The same as a sign and a logarithm. */
export function signedLogDeterminant(a: Tensor): SignedLogDeterminant {
  const inputs = inputsOf(a);
  const [, LU, pivots] = inputs;
  // Adding 0 turns −0 into 0.
  const sign = diagonalOf(LU).sign().prod(-1).mul(paritySign(LU, pivots)).add(0);
  return { sign, logabsdet: apply(logAbsDetOp, inputs)[0] };
}
