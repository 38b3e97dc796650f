import { readOptions } from "../../checks/options.js";
import { Tensor } from "../../tensor/tensor.js";
import type { ElementCall } from "./arithmetic.js";
import { applyElementOp, elementOp, reading } from "./element-op.js";
import type { Operand } from "./promotion.js";
import { where } from "./where.js";

/** The options of `clamp`; at least one is needed. */
export interface ClampOptions {
  min?: Tensor | number | null;
  max?: Tensor | number | null;
}

/** Whether a < b, of which at least one is a tensor. */
function isBelow(a: Operand, b: Operand): Tensor {
  return a instanceof Tensor ? a.lt(b) : (b as Tensor).gt(a);
}

/** Whether a ≤ b, of which at least one is a tensor. */
function isAtMost(a: Operand, b: Operand): Tensor {
  return a instanceof Tensor ? a.le(b) : (b as Tensor).ge(a);
}

const clampGradientOp = elementOp("clampGradient", 4, {
  result: "same",
  decompose: (grad, x, low, high) => where(isAtMost(low, x).logicalAnd(isAtMost(x, high)), grad, 0),
});

function withinBounds(grad: Tensor, x: Tensor, low: Operand, high: Operand): Tensor {
  return applyElementOp(clampGradientOp, [grad, x, low, high]);
}

const clampMinOp = elementOp("clampMin", 2, {
  kernel: "maximum",
  result: "same",
  gradients: [
    reading(["input", "other"], (grad, { input, other: min }) => withinBounds(grad, input, min, Infinity)),
    reading(["input", "other"], (grad, { input, other: min }) => where(isBelow(input, min), grad, 0)),
  ],
});

const clampMaxOp = elementOp("clampMax", 2, {
  kernel: "minimum",
  result: "same",
  gradients: [
    reading(["input", "other"], (grad, { input, other: max }) => withinBounds(grad, input, -Infinity, max)),
    reading(["input", "other"], (grad, { input, other: max }) => where(isBelow(max, input), grad, 0)),
  ],
});

const ALL_THREE = ["input", "other", "third"] as const;

const clampOp = elementOp("clamp", 3, {
  result: "same",
  gradients: [
    reading(ALL_THREE, (grad, { input, other: min, third: max }) => withinBounds(grad, input, min, max)),
    reading(ALL_THREE, (grad, { input, other: min, third: max }) =>
      where(isBelow(input, min).logicalAnd(isAtMost(min, max)), grad, 0),
    ),
    reading(ALL_THREE, (grad, { input, other: min, third: max }) =>
      where(isBelow(max, input).logicalOr(isBelow(max, min)), grad, 0),
    ),
  ],
});

/** `input` limited to its bounds. */
export function clampCall(input: Tensor, options: ClampOptions): ElementCall {
  const { min, max } = readOptions("clamp", options, { min: null, max: null });
  if (min !== null) return max === null ? [clampMinOp, [input, min]] : [clampOp, [input, min, max]];
  if (max !== null) return [clampMaxOp, [input, max]];
  throw new TypeError("clamp: expected min, max or both");
}
