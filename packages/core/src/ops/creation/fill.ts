import type { DType } from "../../device/dtype.js";
import { apply } from "../../dispatch/apply.js";
import type { TensorType } from "../../dispatch/op.js";
import { defineOp } from "../../dispatch/op.js";
import { copyKernel, sequenceKernel } from "../../dispatch/operands.js";
import type { Shape } from "../../tensor/shape.js";
import { Tensor } from "../../tensor/tensor.js";
import type { Operand } from "../elementwise/promotion.js";
import { resultType } from "../elementwise/promotion.js";

/** A tensor of one value. */
export const fullOp = defineOp<[value: number | boolean], Required<TensorType>>({
  name: "full",
  infer(inputs, type) {
    resultType("full", inputs);
    return [type];
  },
  run: ([out], [value]) => copyKernel(out, value),
  gradient: "constant",
});

/** A tensor of start, start + step, … */
export const sequenceOp = defineOp<[start: number, step: number], Required<TensorType>>({
  name: "sequence",
  infer: (_, type) => [type],
  run: ([out], [start, step]) => sequenceKernel(out, start, step),
  gradient: "constant",
});

/** The type of a tensor on the device of `like`, and by default with its shape and dtype. */
export function typeLike(like: Tensor, shape: Shape = like.shape, dtype: DType = like.dtype): Required<TensorType> {
  return { shape, dtype, backend: like.storage.backend };
}

/** One value on the device of `like`, and by default in its shape and dtype. */
export function filledLike(like: Tensor, value: number | boolean, shape?: Shape, dtype?: DType): Tensor {
  return apply(fullOp, [value], typeLike(like, shape, dtype))[0];
}

/** 0 … length − 1, by default as int64, on the device of `like`. */
export function range(like: Tensor, length: number, dtype: DType = "int64"): Tensor {
  return apply(sequenceOp, [0, 1], typeLike(like, [length], dtype))[0];
}

/** `value` as a tensor of the dtype and on the device of `like`. */
export function asTensorLike(value: Operand, like: Tensor): Tensor {
  if (value instanceof Tensor) return value.to(like.dtype);
  return filledLike(like, value, []);
}

/** Both operands as tensors of the dtype that they promote to. */
export function inCommonType(op: string, x: Tensor, other: Operand): [Tensor, Tensor] {
  const input = x.to(resultType(op, [x, other]));
  return [input, asTensorLike(other, input)];
}
