// The special functions, as in `torch.special`. Integers give float32.
import "../methods/install.js";

import { applyElementOp, type ElementOp } from "../ops/elementwise/element-op.js";
import type { Operand } from "../ops/elementwise/promotion.js";
import * as ops from "../ops/elementwise/special-ops.js";
import type { Dims } from "../ops/reduction/dims.js";
import { checkTensor, Tensor } from "../tensor/tensor.js";

function ofOne(op: ElementOp, input: Tensor): Tensor {
  return applyElementOp(op, [checkTensor(op.name, input)]);
}

function ofTwo(name: string, op: ElementOp, input: Operand, other: Operand): Tensor {
  if (!(other instanceof Tensor)) checkTensor(name, input, "one of the arguments");
  return applyElementOp(op, [input, other]);
}

/** ln |Γ(x)|, the logarithm of the gamma function's magnitude. */
export function gammaln(input: Tensor): Tensor {
  return checkTensor("gammaln", input).lgamma();
}

/** ψ(x), the derivative of `gammaln`. */
export function digamma(input: Tensor): Tensor {
  return checkTensor("digamma", input).digamma();
}

/** Another name for `digamma`. */
export function psi(input: Tensor): Tensor {
  return checkTensor("psi", input).digamma();
}

/** The error function. */
export function erf(input: Tensor): Tensor {
  return checkTensor("erf", input).erf();
}

/** 1 − erf(x), accurate for large x. */
export function erfc(input: Tensor): Tensor {
  return checkTensor("erfc", input).erfc();
}

/** The inverse of `erf`. */
export function erfinv(input: Tensor): Tensor {
  return checkTensor("erfinv", input).erfinv();
}

/** The logistic function, 1 / (1 + e^-x). */
export function expit(input: Tensor): Tensor {
  return checkTensor("expit", input).sigmoid();
}

/** The power of two, 2^x. */
export function exp2(input: Tensor): Tensor {
  return checkTensor("exp2", input).exp2();
}

/** e^x − 1, accurate near 0. */
export function expm1(input: Tensor): Tensor {
  return checkTensor("expm1", input).expm1();
}

/** ln(1 + x), accurate near 0. */
export function log1p(input: Tensor): Tensor {
  return checkTensor("log1p", input).log1p();
}

/** The modified Bessel function of the first kind and order 0. */
export function i0(input: Tensor): Tensor {
  return checkTensor("i0", input).i0();
}

/** sin(πx) / (πx), and 1 at 0. */
export function sinc(input: Tensor): Tensor {
  return checkTensor("sinc", input).sinc();
}

/** e^(x²) · erfc(x), which does not underflow for large x. */
export function erfcx(input: Tensor): Tensor {
  return ofOne(ops.erfcxOp, input);
}

/** The distribution function of the standard normal distribution. */
export function ndtr(input: Tensor): Tensor {
  return ofOne(ops.ndtrOp, input);
}

/** The quantile of the standard normal distribution, which is the inverse of `ndtr`. */
export function ndtri(input: Tensor): Tensor {
  return ofOne(ops.ndtriOp, input);
}

/** The logarithm of `ndtr`, accurate in both tails. */
export function logNdtr(input: Tensor): Tensor {
  return ofOne(ops.logNdtrOp, input);
}

/** e^-|x| · i0(x), which does not overflow. */
export function i0e(input: Tensor): Tensor {
  return ofOne(ops.i0eOp, input);
}

/** The modified Bessel function of the first kind and order 1. */
export function i1(input: Tensor): Tensor {
  return ofOne(ops.i1Op, input);
}

/** e^-|x| · i1(x), which does not overflow. */
export function i1e(input: Tensor): Tensor {
  return ofOne(ops.i1eOp, input);
}

/** The entropy term −x ln x. It is 0 at 0, and −Infinity below. */
export function entr(input: Tensor): Tensor {
  return ofOne(ops.entrOp, input);
}

/** input · ln(other), and 0 where `input` is 0 unless `other` is NaN. */
export function xlogy(input: Operand, other: Operand): Tensor {
  return ofTwo("xlogy", ops.xlogyOp, input, other);
}

/** input · ln(1 + other), and 0 where `input` is 0 unless `other` is NaN. */
export function xlog1py(input: Operand, other: Operand): Tensor {
  return ofTwo("xlog1py", ops.xlog1pyOp, input, other);
}

/** Hurwitz's zeta function, Σ (other + k)^-input over k ≥ 0. Only `other` can have a gradient. */
export function zeta(input: Operand, other: Operand): Tensor {
  return ofTwo("zeta", ops.zetaOp, input, other);
}

/** The regularised lower incomplete gamma function P(input, other). Only `other` can have a gradient. */
export function gammainc(input: Operand, other: Operand): Tensor {
  return ofTwo("gammainc", ops.igammaOp, input, other);
}

/** 1 − `gammainc`, accurate where that is near 1. */
export function gammaincc(input: Operand, other: Operand): Tensor {
  return ofTwo("gammaincc", ops.igammacOp, input, other);
}

/** The `n`-th derivative of `digamma`. */
export function polygamma(n: number, input: Tensor): Tensor {
  return checkTensor("polygamma", input, "the input").polygamma(n);
}

/** The logarithm of the multivariate gamma function of dimension `p`. */
export function multigammaln(input: Tensor, p: number): Tensor {
  return checkTensor("multigammaln", input).mvlgamma(p);
}

/** The inverse of `expit`. With `eps`, the input is first limited to [eps, 1 − eps]. */
export function logit(input: Tensor, options?: { eps?: number | null }): Tensor {
  return checkTensor("logit", input).logit(options);
}

/** Rounds to `decimals` places (default 0), with ties going to the even neighbour. */
export function round(input: Tensor, options?: { decimals?: number }): Tensor {
  return checkTensor("round", input).round(options);
}

/** ln Σ e^x over `dim`, without overflow. */
export function logsumexp(input: Tensor, dim: Dims, options?: { keepdim?: boolean }): Tensor {
  return checkTensor("logsumexp", input).logsumexp(dim, options);
}

/** e^x / Σ e^x along `dim`. */
export function softmax(input: Tensor, dim: number): Tensor {
  return checkTensor("softmax", input).softmax(dim);
}

/** The logarithm of `softmax`, without overflow. */
export function logSoftmax(input: Tensor, dim: number): Tensor {
  return checkTensor("logSoftmax", input).logSoftmax(dim);
}
