import type { Tensor } from "../../tensor/tensor.js";
import { asTensorLike } from "../creation/fill.js";
import { type AddOptions, addCall, type DivOptions, divCall, powOp, refuseIntegerZero } from "./arithmetic.js";
import type { ElementGradient } from "./element-op.js";
import { applyElementOp, binary, reading, SAME_GRADIENT } from "./element-op.js";
import type { Operand } from "./promotion.js";

/** The sum, x + alpha · other. */
export function add(this: Tensor, other: Operand, options?: AddOptions): Tensor {
  return applyElementOp(...addCall("add", this, other, options));
}

/** The difference, x − alpha · other. */
export function sub(this: Tensor, other: Operand, options?: AddOptions): Tensor {
  return applyElementOp(...addCall("sub", this, other, options));
}

/** The element-wise product. */
export const mul = binary("mul", {
  result: "same",
  gradients: [
    reading(["other"], (grad, { other }) => grad.mul(other)),
    reading(["input"], (grad, { input }) => grad.mul(input)),
  ],
});

/** The quotient: a float, unless `roundingMode` is given. */
export function div(this: Tensor, other: Operand, options?: DivOptions): Tensor {
  return applyElementOp(...divCall(this, other, options));
}

/** The power, x^exponent. */
export function pow(this: Tensor, exponent: Operand): Tensor {
  if (this.isFloatingPoint()) {
    if (exponent === 1) return this.clone();
    if (exponent === 2) return this.square();
    if (exponent === 3) return this.square().mul(this);
    if (exponent === 0.5) return this.sqrt();
    if (exponent === -0.5) return this.rsqrt();
    if (exponent === -1) return this.reciprocal();
  }
  return applyElementOp(powOp, [this, exponent]);
}

/** A tie shares the gradient evenly, and the operand that lost gets none. */
function unlessBeaten(lost: "lt" | "gt"): ElementGradient {
  return reading(["input", "other"], (grad, { input, other }) =>
    grad.mul(input.eq(other).mul(-0.5).add(1)).maskedFill(input[lost](other), 0),
  );
}

/** The larger of two values; NaN if either is. */
export const maximum = binary("maximum", { result: "same", gradients: [unlessBeaten("lt"), unlessBeaten("gt")] });

/** The smaller of two values; NaN if either is. */
export const minimum = binary("minimum", { result: "same", gradients: [unlessBeaten("gt"), unlessBeaten("lt")] });

function modulo(name: string, roundingMode: "floor" | "trunc"): ReturnType<typeof binary> {
  return binary(name, {
    result: "same",
    accepts: "numeric",
    check: refuseIntegerZero(name),
    gradients: [
      SAME_GRADIENT,
      reading(["input", "other"], (grad, { input, other }) => grad.neg().mul(input.div(other, { roundingMode }))),
    ],
  });
}

/** The remainder with the sign of the divisor, as Python's `%`. */
export const remainder = modulo("remainder", "floor");

/** The remainder with the sign of x, as JavaScript's `%`. */
export const fmod = modulo("fmod", "trunc");

/** numerator / (y² + x²), and 0 at the origin, also in every derivative. */
function overSquaredRadius(numerator: Tensor, y: Tensor, x: Operand): Tensor {
  const isOrigin = y.logicalOr(x).logicalNot();
  const radius = y.maskedFill(isOrigin, 1).hypot(x);
  return numerator.div(radius).div(radius).maskedFill(isOrigin, 0);
}

/** The angle of the point (other, x). */
export const atan2 = binary("atan2", {
  result: "float",
  gradients: [
    reading(["input", "other"], (grad, { input, other }) => overSquaredRadius(grad.mul(other), input, other)),
    reading(["input", "other"], (grad, { input, other }) => overSquaredRadius(grad.mul(input), input, other).neg()),
  ],
});

/** √(x² + other²), without overflow. */
export const hypot = binary("hypot", {
  result: "float",
  gradients: [
    reading(["input", "output"], (grad, { input, output }) => grad.mul(input.div(output))),
    reading(["other", "output"], (grad, { other, output }) => grad.mul(asTensorLike(other, output).div(output))),
  ],
});

/** ln(e^x + e^other), without overflow. */
export const logaddexp = binary("logaddexp", {
  result: "float",
  gradients: [
    reading(["input", "other"], (grad, { input, other }) => grad.mul(input.sub(other).sigmoid())),
    reading(["input", "other"], (grad, { input, other }) => grad.mul(input.sub(other).neg().sigmoid())),
  ],
});

/** The bitwise AND of integers or bools. */
export const bitwiseAnd = binary("bitwiseAnd", { result: "same", accepts: "integral" });

/** The bitwise OR of integers or bools. */
export const bitwiseOr = binary("bitwiseOr", { result: "same", accepts: "integral" });

/** The bitwise XOR of integers or bools. */
export const bitwiseXor = binary("bitwiseXor", { result: "same", accepts: "integral" });
