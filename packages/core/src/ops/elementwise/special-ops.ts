// The operations behind `@x/core/special` and the methods of `special.ts`.

import type { Tensor } from "../../tensor/tensor.js";
import { asTensorLike } from "../creation/fill.js";
import type { ElementGradient, ElementOp } from "./element-op.js";
import { applyElementOp, elementOp, fromInput, fromOutput, reading } from "./element-op.js";
import type { Operand } from "./promotion.js";
import { where } from "./where.js";

const ROOT_PI = Math.sqrt(Math.PI);
const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

/** Defines a function with a floating-point result, and with one gradient for each operand. */
export function specialOp(name: string, ...gradients: (ElementGradient | null)[]): ElementOp {
  return elementOp(name, gradients.length, { result: "float", gradients });
}

/** The gradient of an operand for which there is no formula. */
export function refusedGradient(message: string): ElementGradient {
  return reading([], () => {
    throw new Error(message);
  });
}

const at = (op: ElementOp, x: Tensor): Tensor => applyElementOp(op, [x]);

/** `far(x)`, or within `radius` of 0, where that would cancel, the series `near(x)`. Neither sees the other's values. */
function withSeriesAtZero(x: Tensor, radius: number, near: (x: Tensor) => Tensor, far: (x: Tensor) => Tensor): Tensor {
  const isNear = x.abs().lt(radius);
  return where(isNear, near(where(isNear, x, 0)), far(x.maskedFill(isNear, 1)));
}

/** c₀ + c₁ x + c₂ x² + … */
function polynomial(x: Tensor, coefficients: readonly number[]): Tensor {
  return coefficients.reduceRight((total, coefficient) => total.mul(x).add(coefficient), asTensorLike(0, x));
}

/** The second operand is the order, a whole number of at least 1. */
export const polygammaOp: ElementOp = specialOp(
  "polygamma",
  reading(["input", "other"], (grad, { input, other }) => grad.mul(input.polygamma((other as number) + 1))),
  null,
);

/** Hurwitz's zeta function. */
export const zetaOp: ElementOp = specialOp(
  "zeta",
  refusedGradient("zeta: only the second argument has a gradient; detach the first"),
  reading(["input", "other"], (grad, { input, other }) => {
    const exponent = asTensorLike(input, grad);
    return grad.mul(exponent.neg()).mul(applyElementOp(zetaOp, [exponent.add(1), other]));
  }),
);

/** An incomplete gamma function, which rises (1) or falls (−1) with its second operand. */
function incompleteGammaOp(name: string, sign: number): ElementOp {
  return specialOp(
    name,
    refusedGradient(`${name}: only the second argument has a gradient; detach the first`),
    reading(["input", "other"], (grad, { input, other }) => {
      const shape = asTensorLike(input, grad);
      const logDensity = shape.sub(1).xlogy(other).sub(other).sub(shape.lgamma());
      return grad.mul(logDensity.exp()).mul(sign);
    }),
  );
}

/** The regularised lower incomplete gamma function. */
export const igammaOp: ElementOp = incompleteGammaOp("igamma", 1);

/** The regularised upper incomplete gamma function. */
export const igammacOp: ElementOp = incompleteGammaOp("igammac", -1);

/** The scaled complementary error function. */
export const erfcxOp: ElementOp = specialOp(
  "erfcx",
  reading(["input", "output"], (grad, { input, output }) => grad.mul(input.mul(output).sub(1 / ROOT_PI)).mul(2)),
);

/** The normal distribution function. */
export const ndtrOp: ElementOp = specialOp(
  "ndtr",
  fromInput((grad, x) => grad.mul(x.square().mul(-0.5).exp()).div(ROOT_TWO_PI)),
);

/** The normal quantile. */
export const ndtriOp: ElementOp = specialOp(
  "ndtri",
  fromOutput((grad, y) => grad.mul(y.square().mul(0.5).exp()).mul(ROOT_TWO_PI)),
);

/** The logarithm of the normal distribution function. */
export const logNdtrOp: ElementOp = specialOp(
  "logNdtr",
  fromInput((grad, x) => {
    // The density and the distribution function both underflow on the left, and erfcx overflows on the right.
    const isLeft = x.lt(0);
    const left = at(erfcxOp, where(isLeft, x, 0).mul(-Math.SQRT1_2)).reciprocal();
    const right = x.maskedFill(isLeft, 0);
    const ratio = where(isLeft, left.mul(2), right.square().mul(-0.5).exp().div(at(ndtrOp, right)));
    return grad.mul(ratio).div(ROOT_TWO_PI);
  }),
);

/** I₁(x) / x, near 0. */
const besselRatioSeries = (x: Tensor): Tensor => polynomial(x.square(), [1 / 2, 1 / 16, 1 / 384, 1 / 18432]);

/** The modified Bessel function of order 1. */
export const i1Op: ElementOp = specialOp(
  "i1",
  fromInput((grad, x) => {
    const ratio = withSeriesAtZero(x, 0.05, besselRatioSeries, (far) => at(i1Op, far).div(far));
    return grad.mul(x.i0().sub(ratio));
  }),
);

/** The scaled modified Bessel function of order 0. */
export const i0eOp: ElementOp = specialOp(
  "i0e",
  reading(["input", "output"], (grad, { input, output }) => grad.mul(at(i1eOp, input).sub(input.sign().mul(output)))),
);

/** The scaled modified Bessel function of order 1. */
export const i1eOp: ElementOp = specialOp(
  "i1e",
  reading(["input", "output"], (grad, { input, output }) => {
    const near = (x: Tensor): Tensor => besselRatioSeries(x).mul(x.abs().neg().exp());
    const ratio = withSeriesAtZero(input, 0.05, near, (far) => at(i1eOp, far).div(far));
    return grad.mul(at(i0eOp, input).sub(ratio).sub(input.sign().mul(output)));
  }),
);

/** The derivative of `sinc`. */
export function sincSlope(x: Tensor): Tensor {
  const series = [-1 / 3, 1 / 30, -1 / 840, 1 / 45360, -1 / 3991680, 1 / 518918400];
  return withSeriesAtZero(
    x,
    0.1,
    (near) => polynomial(near.mul(Math.PI).square(), series).mul(near.mul(Math.PI ** 2)),
    (far) => far.mul(Math.PI).cos().sub(far.sinc()).div(far),
  );
}

/** −x ln x. */
export const entrOp: ElementOp = specialOp(
  "entr",
  fromInput((grad, x) => grad.mul(x.log().add(1)).neg()),
);

/** x · ln(y + shift), which is 0 where x is. */
function weightedLogOp(name: string, shift: number, log: (y: Tensor) => Tensor): ElementOp {
  const shifted = (y: Operand, like: Tensor): Tensor => asTensorLike(y, like).add(shift);
  return specialOp(
    name,
    reading(["input", "other"], (grad, { input, other }) => {
      const isFlat = asTensorLike(input, grad).eq(0).logicalAnd(shifted(other, grad).le(0));
      const logs = log(where(isFlat, 1 - shift, asTensorLike(other, grad)));
      return grad.mul(logs.maskedFill(grad.eq(0).logicalAnd(logs.isinf()), 0));
    }),
    reading(["input", "other"], (grad, { input, other }) => grad.mul(input).div(shifted(other, grad))),
  );
}

/** x ln y. */
export const xlogyOp: ElementOp = weightedLogOp("xlogy", 0, (y) => y.log());

/** x ln(1 + y). */
export const xlog1pyOp: ElementOp = weightedLogOp("xlog1py", 1, (y) => y.log1p());
