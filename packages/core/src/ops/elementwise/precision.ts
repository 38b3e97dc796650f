import { accumulatorType } from "../../device/dtype.js";
import type { Tensor } from "../../tensor/tensor.js";

/** Runs `body` in float32 if `input` is a 16-bit float, so that the result is rounded only once. */
export function inFullPrecision(input: Tensor, body: (wide: Tensor) => Tensor): Tensor {
  return body(input.to(accumulatorType(input.dtype))).to(input.dtype);
}
