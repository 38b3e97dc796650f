import type { Tensor } from "../../tensor/tensor.js";
import { lerpOp, type ScaledTermOptions, scaledTermCall } from "./arithmetic.js";
import type { ClampOptions } from "./clamp.js";
import { clampCall } from "./clamp.js";
import { applyElementOp } from "./element-op.js";
import type { Operand } from "./promotion.js";

/** Limits each element to [min, max]; `max` wins if they cross. The gradient passes at the bounds. */
export function clamp(this: Tensor, options: ClampOptions): Tensor {
  return applyElementOp(...clampCall(this, options));
}

/** x + value · a · b. */
export function addcmul(this: Tensor, a: Operand, b: Operand, options?: ScaledTermOptions): Tensor {
  return applyElementOp(...scaledTermCall("addcmul", [this, a, b], options));
}

/** x + value · a / b. */
export function addcdiv(this: Tensor, a: Operand, b: Operand, options?: ScaledTermOptions): Tensor {
  return applyElementOp(...scaledTermCall("addcdiv", [this, a, b], options));
}

/** Linear interpolation, x + weight · (end − x). */
export function lerp(this: Tensor, end: Operand, weight: Operand): Tensor {
  return applyElementOp(lerpOp, [this, end, weight]);
}
