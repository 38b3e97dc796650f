import { readOptions } from "../../checks/options.js";
import { checkNumber } from "../../checks/values.js";
import { checkInteger } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { roundToEven } from "./arithmetic.js";
import { applyElementOp, mapElements, unary, zeroGradient } from "./element-op.js";

const TWO_OVER_ROOT_PI = 2 / Math.sqrt(Math.PI);
const LARGEST_FINITE: Record<string, number> = {
  float16: 65504,
  bfloat16: 3.3895313892515355e38,
  float32: 3.4028234663852886e38,
  float64: Number.MAX_VALUE,
};

const oneMinus = (x: Tensor): Tensor => mapElements("sub", [1, x]);
const step = { result: "same", accepts: "numeric", gradient: zeroGradient, linear: true } as const;

/** The absolute value. */
export const abs = unary("abs", { result: "same", gradient: (grad, { input }) => grad.mul(input.sign()) });

/** The negation, −x. */
export const neg = unary("neg", { result: "same", accepts: "numeric", linear: true, gradient: (grad) => grad.neg() });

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
  if (decimals === 0) return applyElementOp(roundToEven, [this]);
  const wide = this.dtype === "float64" || !this.isFloatingPoint() ? this.to("float64") : this.to("float32");
  return (decimals > 0 ? wide.mul(scale).round().div(scale) : wide.div(scale).round().mul(scale)).to(this.dtype);
}

/** The fractional part, with the sign of x. */
export const frac = unary("frac", { result: "float", linear: true, gradient: (grad) => grad });

/** The square, x². */
export const square = unary("square", {
  result: "number",
  gradient: (grad, { input }) => mapElements("squareGradient", [grad, input]),
});

/** The rectifier, max(x, 0). */
export const relu = unary("relu", {
  result: "same",
  accepts: "numeric",
  gradient: (grad, { output }) => mapElements("reluGradient", [grad, output]),
});

/** The logistic function, 1 / (1 + e^-x). */
export const sigmoid = unary("sigmoid", {
  result: "float",
  gradient: (grad, { output }) => mapElements("sigmoidGradient", [grad, output]),
});

/** The inverse of `sigmoid`, ln(x / (1 − x)). */
export const logit = unary("logit", {
  result: "float",
  gradient: (grad, { input }) =>
    grad.div(input.mul(oneMinus(input))).maskedFill(input.lt(0).logicalOr(input.gt(1)), NaN),
});

/** The reciprocal, 1 / x. */
export const reciprocal = unary("reciprocal", {
  result: "float",
  gradient: (grad, { output }) => grad.neg().mul(output.square()),
});

/** The square root. */
export const sqrt = unary("sqrt", { result: "float", gradient: (grad, { output }) => grad.div(output.mul(2)) });

/** The reciprocal of the square root. */
export const rsqrt = unary("rsqrt", {
  result: "float",
  gradient: (grad, { output }) => grad.mul(-0.5).mul(output.pow(3)),
});

/** The exponential, e^x. */
export const exp = unary("exp", { result: "float", gradient: (grad, { output }) => grad.mul(output) });

/** The power of two, 2^x. */
export const exp2 = unary("exp2", { result: "float", gradient: (grad, { output }) => grad.mul(output).mul(Math.LN2) });

/** e^x − 1, accurate near 0. */
export const expm1 = unary("expm1", { result: "float", gradient: (grad, { output }) => grad.mul(output.add(1)) });

/** The natural logarithm. */
export const log = unary("log", { result: "float", gradient: (grad, { input }) => grad.div(input) });

/** The logarithm to base 2. */
export const log2 = unary("log2", { result: "float", gradient: (grad, { input }) => grad.div(input.mul(Math.LN2)) });

/** The logarithm to base 10. */
export const log10 = unary("log10", { result: "float", gradient: (grad, { input }) => grad.div(input.mul(Math.LN10)) });

/** ln(1 + x), accurate near 0. */
export const log1p = unary("log1p", { result: "float", gradient: (grad, { input }) => grad.div(input.add(1)) });

/** The sine. */
export const sin = unary("sin", { result: "float", gradient: (grad, { input }) => grad.mul(input.cos()) });

/** The cosine. */
export const cos = unary("cos", { result: "float", gradient: (grad, { input }) => grad.mul(input.sin()).neg() });

/** The tangent. */
export const tan = unary("tan", { result: "float", gradient: (grad, { output }) => grad.mul(output.square().add(1)) });

/** The inverse sine. */
export const asin = unary("asin", {
  result: "float",
  gradient: (grad, { input }) => grad.div(oneMinus(input.square()).sqrt()),
});

/** The inverse cosine. */
export const acos = unary("acos", {
  result: "float",
  gradient: (grad, { input }) => grad.div(oneMinus(input.square()).sqrt()).neg(),
});

/** The inverse tangent. */
export const atan = unary("atan", { result: "float", gradient: (grad, { input }) => grad.div(input.square().add(1)) });

/** The hyperbolic sine. */
export const sinh = unary("sinh", { result: "float", gradient: (grad, { input }) => grad.mul(input.cosh()) });

/** The hyperbolic cosine. */
export const cosh = unary("cosh", { result: "float", gradient: (grad, { input }) => grad.mul(input.sinh()) });

/** The hyperbolic tangent. */
export const tanh = unary("tanh", {
  result: "float",
  gradient: (grad, { output }) => mapElements("tanhGradient", [grad, output]),
});

/** The inverse hyperbolic sine. */
export const asinh = unary("asinh", { result: "float", gradient: (grad, { input }) => grad.div(input.hypot(1)) });

/** The inverse hyperbolic cosine. */
export const acosh = unary("acosh", {
  result: "float",
  gradient: (grad, { input }) => grad.div(input.square().sub(1).sqrt()),
});

/** The inverse hyperbolic tangent. */
export const atanh = unary("atanh", {
  result: "float",
  gradient: (grad, { input }) => grad.div(oneMinus(input.square())),
});

/** The error function. */
export const erf = unary("erf", {
  result: "float",
  gradient: (grad, { input }) => grad.mul(input.square().neg().exp()).mul(TWO_OVER_ROOT_PI),
});

/** 1 − erf(x), accurate for large x. */
export const erfc = unary("erfc", {
  result: "float",
  gradient: (grad, { input }) => grad.mul(input.square().neg().exp()).mul(-TWO_OVER_ROOT_PI),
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
