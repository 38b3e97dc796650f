import { kernel } from "../../dispatch/kernel.js";
import { alias, allocateLike, checkTensor, type Tensor } from "../../tensor/tensor.js";

const findNonzero = kernel<[positions: Tensor | null]>("nonzero");

/** The row-major positions of the non-zero elements, as an int64 vector. */
export function flatNonzero(x: Tensor): Tensor {
  const mask = alias(x).to("bool").contiguous();
  const positions = allocateLike(x, [findNonzero(mask, null)], "int64");
  findNonzero(mask, positions);
  return positions;
}

/** `index` as int64, or an error unless it is int64 or int32. */
export function checkIndex(op: string, index: unknown): Tensor {
  const tensor = checkTensor(op, index, "the index");
  if (tensor.dtype === "int64" || tensor.dtype === "int32") return tensor.to("int64");
  throw new TypeError(`${op}: the index must be int64 or int32, got ${tensor.dtype}`);
}
