import { readOptions } from "../../checks/options.js";
import { checkInteger, checkNumber } from "../../checks/values.js";
import { accumulatorType, floatingType } from "../../device/dtype.js";
import type { Tensor } from "../../tensor/tensor.js";
import { oneMinus } from "./arithmetic.js";
import type { ElementOp } from "./element-op.js";
import {
  applyElementOp,
  elementOp,
  fromInput,
  fromOutput,
  NEGATED_GRADIENT,
  reading,
  SAME_GRADIENT,
  unary,
  ZERO_GRADIENT,
} from "./element-op.js";
import { where } from "./where.js";

const TWO_OVER_ROOT_PI = 2 / Math.sqrt(Math.PI);
const LARGEST_FINITE: Record<string, number> = {
  float16: 65504,
  bfloat16: 3.3895313892515355e38,
  float32: 3.4028234663852886e38,
  float64: Number.MAX_VALUE,
};

const step = { result: "same", accepts: "numeric", gradient: ZERO_GRADIENT } as const;

const roundOp = elementOp("round", 1, { result: "same", gradients: [ZERO_GRADIENT] });

// The gradients that have a kernel, so that they take one pass.
const squareGradientOp = elementOp("squareGradient", 2, { result: "same", decompose: (grad, x) => grad.mul(x).mul(2) });
const sigmoidGradientOp = elementOp("sigmoidGradient", 2, {
  result: "same",
  decompose: (grad, y: Tensor) => grad.mul(oneMinus(y)).mul(y),
});
const tanhGradientOp = elementOp("tanhGradient", 2, {
  result: "same",
  decompose: (grad, y: Tensor) => grad.mul(oneMinus(y.square())),
});
const reluGradientOp: ElementOp = elementOp("reluGradient", 2, {
  result: "same",
  gradients: [reading(["other"], (grad, { other }) => applyElementOp(reluGradientOp, [grad, other])), ZERO_GRADIENT],
});

/** The absolute value. */
export const abs = unary("abs", { result: "same", gradient: fromInput((grad, x) => grad.mul(x.sign())) });

/** The negation, −x. */
export const neg = unary("neg", { result: "same", accepts: "numeric", gradient: NEGATED_GRADIENT });

/** −1, 0 or 1 by the sign; 0 for NaN. */
export const sign = unary("sign", { ...step, accepts: undefined });

/** Rounds up. */
export const ceil = unary("ceil", step);

/** Rounds down. */
export const floor = unary("floor", step);

/** Rounds toward zero. */
export const trunc = unary("trunc", step);

/** Rounds to `decimals` places (default 0), with ties going to the even neighbour. */
export function round(this: Tensor, options?: { decimals?: number }): Tensor {
  const { decimals } = readOptions("round", options, { decimals: 0 });
  const scale = 10 ** Math.abs(checkInteger("round", "decimals", decimals));
  if (decimals === 0) return applyElementOp(roundOp, [this]);
  const wide = this.dtype === "float64" || !this.isFloatingPoint() ? this.to("float64") : this.to("float32");
  return (decimals > 0 ? wide.mul(scale).round().div(scale) : wide.div(scale).round().mul(scale)).to(this.dtype);
}

/** The fractional part, with the sign of x. */
export const frac = unary("frac", { result: "float", gradient: SAME_GRADIENT });

/** The square, x². */
export const square = unary("square", {
  result: "number",
  gradient: fromInput((grad, x) => applyElementOp(squareGradientOp, [grad, x])),
});

/** The rectifier, max(x, 0). */
export const relu = unary("relu", {
  result: "same",
  accepts: "numeric",
  gradient: fromOutput((grad, y) => applyElementOp(reluGradientOp, [grad, y])),
});

/** The logistic function, 1 / (1 + e^-x). */
export const sigmoid = unary("sigmoid", {
  result: "float",
  gradient: fromOutput((grad, y) => applyElementOp(sigmoidGradientOp, [grad, y])),
});

const logitOp = elementOp("logit", 1, {
  result: "float",
  gradients: [fromInput((grad, x) => grad.div(x.mul(oneMinus(x))).maskedFill(x.lt(0).logicalOr(x.gt(1)), NaN))],
});

/** The inverse of `sigmoid`, ln(x / (1 − x)). With `eps`, x is first limited to [eps, 1 − eps]. */
export function logit(this: Tensor, options?: { eps?: number | null }): Tensor {
  const { eps } = readOptions("logit", options, { eps: null });
  if (eps === null || checkNumber("logit", "eps", eps) < 0) return applyElementOp(logitOp, [this]);
  const dtype = floatingType(this.dtype);
  // In 16 bits, 1 − eps would round to 1.
  const wide = this.to(accumulatorType(dtype));
  return applyElementOp(logitOp, [where(wide.lt(eps), eps, wide.clamp({ max: 1 - eps }))]).to(dtype);
}

/** The reciprocal, 1 / x. */
export const reciprocal = unary("reciprocal", {
  result: "float",
  gradient: fromOutput((grad, y) => grad.neg().mul(y.square())),
});

/** The square root. */
export const sqrt = unary("sqrt", { result: "float", gradient: fromOutput((grad, y) => grad.div(y.mul(2))) });

/** The reciprocal of the square root. */
export const rsqrt = unary("rsqrt", {
  result: "float",
  gradient: fromOutput((grad, y) => grad.mul(-0.5).mul(y.pow(3))),
});

/** The exponential, e^x. */
export const exp = unary("exp", { result: "float", gradient: fromOutput((grad, y) => grad.mul(y)) });

/** The power of two, 2^x. */
export const exp2 = unary("exp2", { result: "float", gradient: fromOutput((grad, y) => grad.mul(y).mul(Math.LN2)) });

/** e^x − 1, accurate near 0. */
export const expm1 = unary("expm1", { result: "float", gradient: fromOutput((grad, y) => grad.mul(y.add(1))) });

/** The natural logarithm. */
export const log = unary("log", { result: "float", gradient: fromInput((grad, x) => grad.div(x)) });

/** The logarithm to base 2. */
export const log2 = unary("log2", { result: "float", gradient: fromInput((grad, x) => grad.div(x.mul(Math.LN2))) });

/** The logarithm to base 10. */
export const log10 = unary("log10", { result: "float", gradient: fromInput((grad, x) => grad.div(x.mul(Math.LN10))) });

/** ln(1 + x), accurate near 0. */
export const log1p = unary("log1p", { result: "float", gradient: fromInput((grad, x) => grad.div(x.add(1))) });

/** The sine. */
export const sin = unary("sin", { result: "float", gradient: fromInput((grad, x) => grad.mul(x.cos())) });

/** The cosine. */
export const cos = unary("cos", { result: "float", gradient: fromInput((grad, x) => grad.mul(x.sin()).neg()) });

/** The tangent. */
export const tan = unary("tan", { result: "float", gradient: fromOutput((grad, y) => grad.mul(y.square().add(1))) });

/** The inverse sine. */
export const asin = unary("asin", {
  result: "float",
  gradient: fromInput((grad, x) => grad.div(oneMinus(x.square()).sqrt())),
});

/** The inverse cosine. */
export const acos = unary("acos", {
  result: "float",
  gradient: fromInput((grad, x) => grad.div(oneMinus(x.square()).sqrt()).neg()),
});

/** The inverse tangent. */
export const atan = unary("atan", { result: "float", gradient: fromInput((grad, x) => grad.div(x.square().add(1))) });

/** The hyperbolic sine. */
export const sinh = unary("sinh", { result: "float", gradient: fromInput((grad, x) => grad.mul(x.cosh())) });

/** The hyperbolic cosine. */
export const cosh = unary("cosh", { result: "float", gradient: fromInput((grad, x) => grad.mul(x.sinh())) });

/** The hyperbolic tangent. */
export const tanh = unary("tanh", {
  result: "float",
  gradient: fromOutput((grad, y) => applyElementOp(tanhGradientOp, [grad, y])),
});

/** The inverse hyperbolic sine. */
export const asinh = unary("asinh", { result: "float", gradient: fromInput((grad, x) => grad.div(x.hypot(1))) });

/** The inverse hyperbolic cosine. */
export const acosh = unary("acosh", {
  result: "float",
  gradient: fromInput((grad, x) => grad.div(x.square().sub(1).sqrt())),
});

/** The inverse hyperbolic tangent. */
export const atanh = unary("atanh", {
  result: "float",
  gradient: fromInput((grad, x) => grad.div(oneMinus(x.square()))),
});

/** The error function. */
export const erf = unary("erf", {
  result: "float",
  gradient: fromInput((grad, x) => grad.mul(x.square().neg().exp()).mul(TWO_OVER_ROOT_PI)),
});

/** 1 − erf(x), accurate for large x. */
export const erfc = unary("erfc", {
  result: "float",
  gradient: fromInput((grad, x) => grad.mul(x.square().neg().exp()).mul(-TWO_OVER_ROOT_PI)),
});

/** Replaces NaN (by default with 0) and the infinities (by default with the dtype's finite extremes). */
export function nanToNum(this: Tensor, options?: { nan?: number; posinf?: number; neginf?: number }): Tensor {
  const largest = LARGEST_FINITE[this.dtype] ?? 0;
  const values = readOptions("nanToNum", options, { nan: 0, posinf: largest, neginf: -largest });
  for (const [name, value] of Object.entries(values)) checkNumber("nanToNum", name, value);
  if (!this.isFloatingPoint()) return this.clone();
  return this.maskedFill(this.isnan(), values.nan)
    .maskedFill(this.eq(Infinity), values.posinf)
    .maskedFill(this.eq(-Infinity), values.neginf);
}

/** Flips every bit of an integer, or negates a bool. */
export function bitwiseNot(this: Tensor): Tensor {
  return this.bitwiseXor(this.dtype === "bool" ? true : -1);
}
