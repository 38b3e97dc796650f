// Element-wise operations whose methods take options. Each method and its in-place twin share a definition.

import { readOptions } from "../../checks/options.js";
import { checkChoice, checkNumber } from "../../checks/values.js";
import type { DType } from "../../device/dtype.js";
import { isFloating } from "../../device/dtype.js";
import { Tensor } from "../../tensor/tensor.js";
import { asTensorLike } from "../creation/fill.js";
import { requireAll } from "../indexing/range-checks.js";
import type { ElementOp } from "./element-op.js";
import { applyElementOp, elementOp, NEGATED_GRADIENT, reading, SAME_GRADIENT, ZERO_GRADIENT } from "./element-op.js";
import type { Operand } from "./promotion.js";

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

const addOp = elementOp("add", 2, { result: "same", gradients: [SAME_GRADIENT, SAME_GRADIENT] });

const subOp = elementOp("sub", 2, {
  result: "same",
  gradients: [SAME_GRADIENT, NEGATED_GRADIENT],
  check(operands) {
    if (
      operands.some((operand) => (operand instanceof Tensor ? operand.dtype === "bool" : typeof operand === "boolean"))
    ) {
      throw new TypeError("sub: bool cannot be subtracted; use logicalXor or logicalNot");
    }
  },
});

const addScaledOp = elementOp("addScaled", 3, {
  result: "same",
  gradients: [SAME_GRADIENT, reading(["third"], (grad, { third }) => grad.mul(third))],
});

/** 1 − x. */
export function oneMinus(x: Tensor): Tensor {
  return applyElementOp(subOp, [1, x]);
}

/** `input ± alpha · other`. */
export function addCall(name: "add" | "sub", input: Tensor, other: Operand, options?: AddOptions): ElementCall {
  const alpha = options === undefined ? 1 : checkNumber(name, "alpha", readOptions(name, options, { alpha: 1 }).alpha);
  if (alpha === 1) return [name === "add" ? addOp : subOp, [input, other]];
  return [addScaledOp, [input, other, name === "add" ? alpha : -alpha]];
}

const divOp = elementOp("div", 2, {
  result: "float",
  gradients: [
    reading(["other"], (grad, { other }) => grad.div(other)),
    reading(["input", "other"], (grad, { input, other }) => grad.neg().mul(input.div(other).div(other))),
  ],
});

const roundedDiv = (name: string): ElementOp =>
  elementOp(name, 2, {
    result: "same",
    accepts: "numeric",
    check: refuseIntegerZero("div"),
    gradients: [ZERO_GRADIENT, ZERO_GRADIENT],
  });
const ROUNDED_DIVS = { floor: roundedDiv("floorDiv"), trunc: roundedDiv("truncDiv") };

/** `input / other`, rounded if asked. */
export function divCall(input: Tensor, other: Operand, options?: DivOptions): ElementCall {
  const { roundingMode } = readOptions("div", options, { roundingMode: null });
  const mode = roundingMode === null ? null : checkChoice("div", "roundingMode", roundingMode, ["floor", "trunc"]);
  return [mode ? ROUNDED_DIVS[mode] : divOp, [input, other]];
}

/** `input` to the power `other`. */
export const powOp = elementOp("pow", 2, {
  result: "same",
  check([, exponent], dtype: DType) {
    if (!isFloating(dtype) && !(exponent instanceof Tensor) && Number(exponent) < 0) {
      throw new RangeError("pow: an integer cannot be raised to a negative power; convert it to a float first");
    }
  },
  gradients: [
    reading(["input", "other"], (grad, { input, other }) => {
      if (!(other instanceof Tensor))
        return Number(other) === 0 ? grad.mul(0) : grad.mul(input.pow(Number(other) - 1).mul(other));
      const exponent = asTensorLike(other, grad);
      return grad.mul(input.pow(exponent.sub(1)).mul(exponent)).maskedFill(exponent.eq(0), 0);
    }),
    reading(["input", "other", "output"], (grad, { input, other, output }) =>
      grad.mul(output.mul(input.log()).maskedFill(input.eq(0).logicalAnd((other as Tensor).ge(0)), 0)),
    ),
  ],
});

const SCALED_TERMS: Record<"addcmul" | "addcdiv", ElementOp> = {
  addcmul: elementOp("addcmul", 4, {
    result: "same",
    gradients: [
      SAME_GRADIENT,
      reading(["third", "fourth"], (grad, { third, fourth }) => grad.mul(third).mul(fourth)),
      reading(["other", "fourth"], (grad, { other, fourth }) => grad.mul(other).mul(fourth)),
    ],
  }),
  addcdiv: elementOp("addcdiv", 4, {
    result: "float",
    gradients: [
      SAME_GRADIENT,
      reading(["third", "fourth"], (grad, { third, fourth }) => grad.div(third).mul(fourth)),
      reading(["other", "third", "fourth"], (grad, { other, third, fourth }) =>
        grad.mul(other).div(third).div(third).mul(-fourth),
      ),
    ],
  }),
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
export const lerpOp = elementOp("lerp", 3, {
  result: "float",
  gradients: [
    reading(["third"], (grad, { third }) => grad.sub(grad.mul(third))),
    reading(["third"], (grad, { third }) => grad.mul(third)),
    reading(["input", "other"], (grad, { input, other }) => grad.mul(input.sub(other)).neg()),
  ],
});
