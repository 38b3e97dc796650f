import { checkTensor, type Tensor } from "../../tensor/tensor.js";
import {
  type AddOptions,
  addCall,
  type DivOptions,
  divCall,
  lerpOp,
  powOp,
  type ScaledTermOptions,
  scaledTermCall,
} from "./arithmetic.js";
import { mul } from "./binary.js";
import type { ClampOptions } from "./clamp.js";
import { clampCall } from "./clamp.js";
import { assign } from "./copy.js";
import type { ElementMethod } from "./element-op.js";
import { applyElementOpInPlace, opOfMethod } from "./element-op.js";
import type { Operand } from "./promotion.js";
import { resultType } from "./promotion.js";
import * as unary from "./unary.js";

function inPlace(method: ElementMethod<[]>): ElementMethod<[]> {
  const op = opOfMethod(method);
  return function (this: Tensor): Tensor {
    return applyElementOpInPlace(op, [this]);
  };
}

/** Overwrites the elements with those of `source`, which is broadcast and converted. */
export function copy_(this: Tensor, source: Tensor): Tensor {
  return assign("copy_", this, checkTensor("copy_", source, "the source"));
}

/** Sets every element to `value`. */
export function fill_(this: Tensor, value: Operand): Tensor {
  resultType("fill_", [value]);
  return assign("fill_", this, value);
}

/** Sets every element to zero. */
export function zero_(this: Tensor): Tensor {
  return assign("zero_", this, 0);
}

/** `maskedFill`, in place. */
export function maskedFill_(this: Tensor, mask: Tensor, value: Operand): Tensor {
  return assign("maskedFill_", this, this.maskedFill(mask, value));
}

/** `add`, in place. */
export function add_(this: Tensor, other: Operand, options?: AddOptions): Tensor {
  return applyElementOpInPlace(...addCall("add", this, other, options));
}

/** `sub`, in place. */
export function sub_(this: Tensor, other: Operand, options?: AddOptions): Tensor {
  return applyElementOpInPlace(...addCall("sub", this, other, options));
}

/** `mul`, in place. */
export function mul_(this: Tensor, other: Operand): Tensor {
  return applyElementOpInPlace(opOfMethod(mul), [this, other]);
}

/** `div`, in place. */
export function div_(this: Tensor, other: Operand, options?: DivOptions): Tensor {
  return applyElementOpInPlace(...divCall(this, other, options));
}

/** `pow`, in place. */
export function pow_(this: Tensor, exponent: Operand): Tensor {
  return applyElementOpInPlace(powOp, [this, exponent]);
}

/** `clamp`, in place. */
export function clamp_(this: Tensor, options: ClampOptions): Tensor {
  return applyElementOpInPlace(...clampCall(this, options));
}

/** `addcmul`, in place. */
export function addcmul_(this: Tensor, a: Operand, b: Operand, options?: ScaledTermOptions): Tensor {
  return applyElementOpInPlace(...scaledTermCall("addcmul", [this, a, b], options));
}

/** `addcdiv`, in place. */
export function addcdiv_(this: Tensor, a: Operand, b: Operand, options?: ScaledTermOptions): Tensor {
  return applyElementOpInPlace(...scaledTermCall("addcdiv", [this, a, b], options));
}

/** `lerp`, in place. */
export function lerp_(this: Tensor, end: Operand, weight: Operand): Tensor {
  return applyElementOpInPlace(lerpOp, [this, end, weight]);
}

/** `abs`, in place. */
export const abs_ = inPlace(unary.abs);

/** `neg`, in place. */
export const neg_ = inPlace(unary.neg);

/** `sign`, in place. */
export const sign_ = inPlace(unary.sign);

/** `ceil`, in place. */
export const ceil_ = inPlace(unary.ceil);

/** `floor`, in place. */
export const floor_ = inPlace(unary.floor);

/** `trunc`, in place. */
export const trunc_ = inPlace(unary.trunc);

/** `square`, in place. */
export const square_ = inPlace(unary.square);

/** `sqrt`, in place. */
export const sqrt_ = inPlace(unary.sqrt);

/** `rsqrt`, in place. */
export const rsqrt_ = inPlace(unary.rsqrt);

/** `reciprocal`, in place. */
export const reciprocal_ = inPlace(unary.reciprocal);

/** `exp`, in place. */
export const exp_ = inPlace(unary.exp);

/** `expm1`, in place. */
export const expm1_ = inPlace(unary.expm1);

/** `log`, in place. */
export const log_ = inPlace(unary.log);

/** `log1p`, in place. */
export const log1p_ = inPlace(unary.log1p);

/** `sin`, in place. */
export const sin_ = inPlace(unary.sin);

/** `cos`, in place. */
export const cos_ = inPlace(unary.cos);

/** `relu`, in place. */
export const relu_ = inPlace(unary.relu);

/** `sigmoid`, in place. */
export const sigmoid_ = inPlace(unary.sigmoid);

/** `tanh`, in place. */
export const tanh_ = inPlace(unary.tanh);
