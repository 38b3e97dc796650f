import { readOptions } from "../../checks/options.js";
import { ELEMENT_BYTES, isFloating } from "../../device/dtype.js";
import { withTemporaries } from "../../dispatch/temporaries.js";
import { sameShape } from "../../tensor/shape.js";
import { checkTensor, Tensor } from "../../tensor/tensor.js";
import { filledLike } from "../creation/fill.js";
import { applyElementOp, binary, type ElementMethod, elementOp } from "./element-op.js";
import type { Operand } from "./promotion.js";
import { resultType } from "./promotion.js";

/** The options of `isclose` and `allclose`. */
export interface CloseOptions {
  /** The tolerance relative to the other value. Default 1e-5. */
  rtol?: number;
  /** The absolute tolerance. Default 1e-8. */
  atol?: number;
  /** Whether NaN is close to NaN. Default false. */
  equalNan?: boolean;
}

function comparison(name: string): ElementMethod<[other: Operand]> {
  const op = elementOp(name, 2, { result: "bool" });
  return function (this: Tensor, other: Operand): Tensor {
    const dtype = resultType(name, [this, other]);
    if (ELEMENT_BYTES[dtype] > 2) return applyElementOp(op, [this, other], dtype);
    // Kernels widen the narrow dtypes, so 0.1 must be rounded first to equal a stored 0.1. Integers wrap, as in PyTorch.
    const rounded = [this, other].map((item) =>
      item instanceof Tensor ? item.detach().to(dtype) : filledLike(this, item, [], dtype),
    );
    return applyElementOp(op, rounded, dtype);
  };
}

const iscloseOp = elementOp("isclose", 4, { result: "bool" });

/** Whether x = other, for each element. */
export const eq = comparison("eq");

/** Whether x ≠ other, for each element. */
export const ne = comparison("ne");

/** Whether x < other, for each element. */
export const lt = comparison("lt");

/** Whether x ≤ other, for each element. */
export const le = comparison("le");

/** Whether x > other, for each element. */
export const gt = comparison("gt");

/** Whether x ≥ other, for each element. */
export const ge = comparison("ge");

/** Whether both elements are non-zero. */
export const logicalAnd = binary("logicalAnd", { result: "bool" });

/** Whether either element is non-zero. */
export const logicalOr = binary("logicalOr", { result: "bool" });

/** Whether exactly one of the elements is non-zero. */
export const logicalXor = binary("logicalXor", { result: "bool" });

/** Whether each element is zero. */
export function logicalNot(this: Tensor): Tensor {
  return this.eq(false);
}

/** Whether each element is NaN. */
export function isnan(this: Tensor): Tensor {
  return this.ne(this);
}

/** Whether each element is an infinity. */
export function isinf(this: Tensor): Tensor {
  return this.detach().abs().eq(Infinity);
}

/** Whether each element is neither NaN nor an infinity. */
export function isfinite(this: Tensor): Tensor {
  return this.detach().abs().lt(Infinity);
}

/** Whether two tensors have the same shape and elements. NaN equals nothing. */
export function equal(this: Tensor, other: Tensor): boolean {
  return (
    sameShape(this.shape, checkTensor("equal", other).shape) &&
    withTemporaries(() => Boolean(this.eq(other).all().item()))
  );
}

/** Whether |x − other| ≤ atol + rtol · |other|, for each element. An infinity is close only to itself. */
export function isclose(this: Tensor, other: Tensor, options?: CloseOptions): Tensor {
  const { rtol, atol, equalNan } = readOptions("isclose", options, { rtol: 1e-5, atol: 1e-8, equalNan: false });
  if (!(rtol >= 0 && atol >= 0))
    throw new RangeError(`isclose: tolerances cannot be negative, got rtol ${rtol} and atol ${atol}`);
  const dtype = resultType("isclose", [this, checkTensor("isclose", other)]);
  const close = applyElementOp(iscloseOp, [this, other, rtol, atol], isFloating(dtype) ? dtype : "float64");
  return equalNan ? close.logicalOr(this.isnan().logicalAnd(other.isnan())) : close;
}

/** Whether `isclose` holds for every element. */
export function allclose(this: Tensor, other: Tensor, options?: CloseOptions): boolean {
  return withTemporaries(() => Boolean(this.isclose(other, options).all().item()));
}
