// Element-wise operations whose methods take options. Each method and its in-place twin share a definition.

import { readOptions } from "../../checks/options.js";
import { checkChoice, checkNumber } from "../../checks/values.js";
import type { DType } from "../../device/dtype.js";
import { isFloating } from "../../device/dtype.js";
import { Tensor } from "../../tensor/tensor.js";
import { requireAll } from "../indexing/range-checks.js";
import { asTensorLike, type ElementOp, mapElements, type Operand, zeroGradient } from "./element-op.js";

/** An operation with the operands to run it on. */
export type ElementCall = [op: ElementOp, operands: Operand[]];

/** The options of `add` and `sub`. */
export interface AddOptions {
  /** The multiplier of the other operand. Default 1. */
  alpha?: number;
}

/** The options of `div`. */
export interface DivOptions {
  /** Rounds the quotient down or toward zero, and keeps an integer dtype. By default it is not rounded. */
  roundingMode?: "floor" | "trunc" | null;
}

/** The options of `clamp`; at least one is needed. */
export interface ClampOptions {
  min?: Tensor | number | null;
  max?: Tensor | number | null;
}

/** The options of `addcmul` and `addcdiv`. */
export interface ScaledTermOptions {
  /** The multiplier of the added term. Default 1. */
  value?: number;
}

/** The check of an operation that divides by its second operand. */
export function refuseIntegerZero(op: string): NonNullable<ElementOp["check"]> {
  return ([, divisor], dtype) => {
    if (isFloating(dtype)) return;
    const message = `${op}: integer division by zero`;
    if (divisor instanceof Tensor) requireAll(divisor.ne(0), message);
    else if (!divisor) throw new RangeError(message);
  };
}

/** Rounding to the nearest whole number. */
export const roundToEven: ElementOp = { name: "round", result: "same", linear: true, gradients: [zeroGradient] };

const add: ElementOp = { name: "add", result: "same", linear: true, gradients: [(grad) => grad, (grad) => grad] };

const sub: ElementOp = {
  name: "sub",
  result: "same",
  linear: true,
  gradients: [(grad) => grad, (grad) => grad.neg()],
  check(operands) {
    if (
      operands.some((operand) => (operand instanceof Tensor ? operand.dtype === "bool" : typeof operand === "boolean"))
    ) {
      throw new TypeError("sub: bool cannot be subtracted; use logicalXor or logicalNot");
    }
  },
};

const addScaled: ElementOp = {
  name: "addScaled",
  result: "same",
  gradients: [(grad) => grad, (grad, { third }) => grad.mul(third)],
};

/** `input ± alpha · other`. */
export function addCall(name: "add" | "sub", input: Tensor, other: Operand, options?: AddOptions): ElementCall {
  const alpha = options === undefined ? 1 : checkNumber(name, "alpha", readOptions(name, options, { alpha: 1 }).alpha);
  if (alpha === 1) return [name === "add" ? add : sub, [input, other]];
  return [addScaled, [input, other, name === "add" ? alpha : -alpha]];
}

const div: ElementOp = {
  name: "div",
  result: "float",
  gradients: [
    (grad, { other }) => grad.div(other),
    (grad, { input, other }) => grad.neg().mul(input.div(other).div(other)),
  ],
};

const roundedDiv = (name: string): ElementOp => ({
  name,
  result: "same",
  accepts: "numeric",
  linear: true,
  check: refuseIntegerZero("div"),
  gradients: [zeroGradient, zeroGradient],
});
const ROUNDED_DIVS = { floor: roundedDiv("floorDiv"), trunc: roundedDiv("truncDiv") };

/** `input / other`, rounded if asked. */
export function divCall(input: Tensor, other: Operand, options?: DivOptions): ElementCall {
  const { roundingMode } = readOptions("div", options, { roundingMode: null });
  const mode = roundingMode === null ? null : checkChoice("div", "roundingMode", roundingMode, ["floor", "trunc"]);
  return [mode ? ROUNDED_DIVS[mode] : div, [input, other]];
}

/** `input` to the power `other`. */
export const power: ElementOp = {
  name: "pow",
  result: "same",
  check([, exponent], dtype: DType) {
    if (!isFloating(dtype) && !(exponent instanceof Tensor) && Number(exponent) < 0) {
      throw new RangeError("pow: an integer cannot be raised to a negative power; convert it to a float first");
    }
  },
  gradients: [
    (grad, { input, other }) => {
      if (!(other instanceof Tensor))
        return Number(other) === 0 ? grad.mul(0) : grad.mul(input.pow(Number(other) - 1).mul(other));
      const exponent = asTensorLike(other, grad);
      return grad.mul(input.pow(exponent.sub(1)).mul(exponent)).maskedFill(exponent.eq(0), 0);
    },
    (grad, { input, other, output }) =>
      grad.mul(output.mul(input.log()).maskedFill(input.eq(0).logicalAnd((other as Tensor).ge(0)), 0)),
  ],
};

const isAtMost = (a: Operand, b: Operand): Tensor => mapElements("le", [a, b], undefined, "bool");
const isBelow = (a: Operand, b: Operand): Tensor => mapElements("lt", [a, b], undefined, "bool");

const clampMin: ElementOp = {
  name: "maximum",
  result: "same",
  gradients: [
    (grad, { input, other }) => mapElements("clampGradient", [grad, input, other, Infinity]),
    (grad, { input, other }) => mapElements("where", [isBelow(input, other), grad, 0]),
  ],
};

const clampMax: ElementOp = {
  name: "minimum",
  result: "same",
  gradients: [
    (grad, { input, other }) => mapElements("clampGradient", [grad, input, -Infinity, other]),
    (grad, { input, other }) => mapElements("where", [isBelow(other, input), grad, 0]),
  ],
};

const clampBoth: ElementOp = {
  name: "clamp",
  result: "same",
  gradients: [
    (grad, { input, other, third }) => mapElements("clampGradient", [grad, input, other, third]),
    (grad, { input, other, third }) =>
      mapElements("where", [isBelow(input, other).logicalAnd(isAtMost(other, third)), grad, 0]),
    (grad, { input, other, third }) =>
      mapElements("where", [isBelow(third, input).logicalOr(isBelow(third, other)), grad, 0]),
  ],
};

/** `input` limited to its bounds. */
export function clampCall(input: Tensor, options: ClampOptions): ElementCall {
  const { min, max } = readOptions("clamp", options, { min: null, max: null });
  if (min !== null) return max === null ? [clampMin, [input, min]] : [clampBoth, [input, min, max]];
  if (max !== null) return [clampMax, [input, max]];
  throw new TypeError("clamp: expected min, max or both");
}

const SCALED_TERMS: Record<"addcmul" | "addcdiv", ElementOp> = {
  addcmul: {
    name: "addcmul",
    result: "same",
    gradients: [
      (grad) => grad,
      (grad, { third, fourth }) => grad.mul(third).mul(fourth),
      (grad, { other, fourth }) => grad.mul(other).mul(fourth),
    ],
  },
  addcdiv: {
    name: "addcdiv",
    result: "float",
    gradients: [
      (grad) => grad,
      (grad, { third, fourth }) => grad.div(third).mul(fourth),
      (grad, { other, third, fourth }) => grad.mul(other).div(third).div(third).mul(-fourth),
    ],
  },
};

/** `input + value · (a × b)` or `input + value · (a / b)`. */
export function scaledTermCall(
  name: "addcmul" | "addcdiv",
  operands: Operand[],
  options?: ScaledTermOptions,
): ElementCall {
  return [
    SCALED_TERMS[name],
    [...operands, checkNumber(name, "value", readOptions(name, options, { value: 1 }).value)],
  ];
}

/** Linear interpolation from `input` to `other`. */
export const interpolation: ElementOp = {
  name: "lerp",
  result: "float",
  gradients: [
    (grad, { third }) => grad.sub(grad.mul(third)),
    (grad, { third }) => grad.mul(third),
    (grad, { input, other }) => grad.mul(input.sub(other)).neg(),
  ],
};
