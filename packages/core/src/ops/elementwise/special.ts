import { checkInteger } from "../../checks/values.js";
import { floatingType } from "../../device/dtype.js";
import type { Tensor } from "../../tensor/tensor.js";
import { range } from "../creation/fill.js";
import { applyElementOp, fromInput, fromOutput, unary } from "./element-op.js";
import { inFullPrecision } from "./precision.js";
import type { Operand } from "./promotion.js";
import { i1Op, igammacOp, igammaOp, polygammaOp, sincSlope, xlogyOp } from "./special-ops.js";

/** ln |Γ(x)|, the logarithm of the gamma function's magnitude. */
export const lgamma = unary("lgamma", { result: "float", gradient: fromInput((grad, x) => grad.mul(x.digamma())) });

/** ψ(x), the derivative of `lgamma`. */
export const digamma = unary("digamma", {
  result: "float",
  gradient: fromInput((grad, x) => grad.mul(x.polygamma(1))),
});

/** The `n`-th derivative of `digamma`. */
export function polygamma(this: Tensor, n: number): Tensor {
  return checkInteger("polygamma", "n", n, 0) === 0 ? this.digamma() : applyElementOp(polygammaOp, [this, n]);
}

/** The logarithm of the multivariate gamma function of dimension `p`, for x > (p − 1) / 2. */
export function mvlgamma(this: Tensor, p: number): Tensor {
  checkInteger("mvlgamma", "p", p, 1);
  return inFullPrecision(this.to(floatingType(this.dtype)), (x) => {
    const terms = x.unsqueeze(-1).sub(range(x, p, x.dtype), { alpha: 0.5 });
    const constant = (p * (p - 1) * Math.log(Math.PI)) / 4;
    return terms.lgamma().sum(-1).add(constant);
  });
}

/** The regularised lower incomplete gamma function P(x, other). Only `other` can have a gradient. */
export function igamma(this: Tensor, other: Operand): Tensor {
  return applyElementOp(igammaOp, [this, other]);
}

/** 1 − `igamma`, accurate where that is near 1. */
export function igammac(this: Tensor, other: Operand): Tensor {
  return applyElementOp(igammacOp, [this, other]);
}

/** The inverse of `erf`. */
export const erfinv = unary("erfinv", {
  result: "float",
  gradient: fromOutput((grad, y) => grad.mul(y.square().exp()).mul(Math.sqrt(Math.PI) / 2)),
});

/** The modified Bessel function of the first kind and order 0. */
export const i0 = unary("i0", {
  result: "float",
  gradient: fromInput((grad, x) => grad.mul(applyElementOp(i1Op, [x]))),
});

/** sin(πx) / (πx), and 1 at 0. */
export const sinc = unary("sinc", { result: "float", gradient: fromInput((grad, x) => grad.mul(sincSlope(x))) });

/** x · ln(other), and 0 where x is 0 unless `other` is NaN. */
export function xlogy(this: Tensor, other: Operand): Tensor {
  return applyElementOp(xlogyOp, [this, other]);
}
