// Element-wise functions that are a few of the others.

import { floatingType } from "../../device/dtype.js";
import { checkTensor, commonDType, type Tensor } from "../../tensor/tensor.js";
import { inCommonType } from "../creation/fill.js";
import type { Operand } from "./promotion.js";
import { where } from "./where.js";

/** Degrees as radians. */
export function deg2rad(this: Tensor): Tensor {
  return this.mul(Math.PI / 180);
}

/** Radians as degrees. */
export function rad2deg(this: Tensor): Tensor {
  return this.mul(180 / Math.PI);
}

/** Whether each element is +∞. */
export function isposinf(this: Tensor): Tensor {
  return this.eq(Infinity);
}

/** Whether each element is −∞. */
export function isneginf(this: Tensor): Tensor {
  return this.eq(-Infinity);
}

/** Whether each element is negative or −0. NaN counts as positive. */
export function signbit(this: Tensor): Tensor {
  return this.lt(0).logicalOr(this.detach().reciprocal().lt(0));
}

/** The magnitude of x with the sign of `other`, as a float. */
export function copysign(this: Tensor, other: Operand): Tensor {
  const [magnitude, signed] = inCommonType("copysign", this, other).map((x) => x.to(floatingType(x.dtype)));
  // Pushing the sign off zero gives ±1 for zeros and NaN too, and `other` its gradient of zeros.
  const push = signed.signbit().to(signed.dtype).mul(-2).add(1);
  return magnitude.abs().mul(signed.sign().add(push).sign());
}

/** The quotient, rounded down. */
export function floorDivide(this: Tensor, other: Operand): Tensor {
  return this.div(other, { roundingMode: "floor" });
}

/** The larger of two values; NaN only if both are. */
export function fmax(this: Tensor, other: Operand): Tensor {
  const [a, b] = inCommonType("fmax", this, other);
  return where(a.ge(b).logicalOr(b.isnan()), a, b);
}

/** The smaller of two values; NaN only if both are. */
export function fmin(this: Tensor, other: Operand): Tensor {
  const [a, b] = inCommonType("fmin", this, other);
  return where(a.le(b).logicalOr(b.isnan()), a, b);
}

/** 0 below zero, 1 above it, and `values` at zero. */
export function heaviside(this: Tensor, values: Tensor): Tensor {
  const dtype = commonDType("heaviside", this, checkTensor("heaviside", values, "values"));
  return where(this.eq(0), values, this.gt(0).to(dtype));
}
