// The forms that many rules share.

import { type Size, Varying } from "../varying.js";
import type { Ref, Shaped, Writer } from "../writer.js";

/** The end of a slice that goes on to the end of its dimension. */
export const TO_THE_END = 2 ** 31 - 1;

/** Whether two shapes agree at every size of the free dimensions. */
export function isSameShape(a: readonly Size[], b: readonly Size[]): boolean {
  return a.length === b.length && a.every((size, dim) => size === b[dim]);
}

/** `x` in another shape. ONNX can copy a size from the input and infer one more, which spares it arithmetic on shapes. */
export function reshape(w: Writer, x: Ref & Partial<Shaped>, shape: readonly Size[]): Ref {
  if (x.shape && isSameShape(x.shape, shape)) return x;
  if (shape.includes(0)) return w.node("Reshape", [x, w.vector(shape)], { allowzero: true });
  const sizes = shape.map((size, dim) => (size instanceof Varying && size === x.shape?.[dim] ? 0 : size));
  const inferred = sizes.findLastIndex((size) => size instanceof Varying);
  return w.op("Reshape", x, w.vector(inferred < 0 ? sizes : sizes.with(inferred, -1)));
}

/** The numbers `start`, `start + step` and so on, laid along the dimension that has `trailing` others after it. */
export function counting(
  w: Writer,
  length: Size,
  { start = 0, step = 1, trailing = 0 }: { start?: Size; step?: Size; trailing?: number } = {},
): Ref {
  let values = w.op("Range", 0, w.scalar(length, "int64"), 1);
  if (step !== 1) values = w.op("Mul", values, step);
  if (start !== 0) values = w.op("Add", values, start);
  return trailing === 0
    ? values
    : w.op("Unsqueeze", values, w.vector(Array.from({ length: trailing }, (_, dim) => dim + 1)));
}

/** The part of `x` from `start` up to `end` along `dim`. */
export function slice(w: Writer, x: Ref, dim: number, start: Size, end: Size, step: Size = 1): Ref {
  return w.op("Slice", x, w.vector([start]), w.vector([end]), w.vector([dim]), step === 1 ? null : w.vector([step]));
}

/** `x` with a dimension, since ONNX's operators along an axis take no scalars. */
export function atLeastVector(w: Writer, x: Shaped): Shaped {
  return x.shape.length > 0 ? x : w.shaped(reshape(w, x, [1]), [1]);
}
