import { accumulatorType } from "../../device/dtype.js";
import { kernel } from "../../dispatch/kernel.js";
import { normalizeDim } from "../../tensor/shape.js";
import { alias, allocateLike, type Tensor } from "../../tensor/tensor.js";
import { packed } from "../reduction/dims.js";

/** Chosen elements, and their int64 positions along the dimension that they were chosen from. */
export interface ValuesAndIndices {
  values: Tensor;
  indices: Tensor;
}

/** The elements at `indices`, which has the rank of `x`. Without `keepdim`, `dim` has size 1 and is dropped. */
export function pickAlong(x: Tensor, dim: number, indices: Tensor, keepdim: boolean = true): ValuesAndIndices {
  const values = x.gather(dim, indices);
  return keepdim ? { values, indices } : { values: values.squeeze(dim), indices: indices.squeeze(dim) };
}

const argsortRows = kernel<[rows: Tensor, descending: boolean]>("argsort");

/** The positions that sort `x` stably along `dim`, or only the first `count` of them. NaN counts as largest. */
export function sortedPositions(op: string, x: Tensor, dim: number, descending: boolean, count?: number): Tensor {
  normalizeDim(op, dim, x.ndim);
  if (x.ndim === 0) return allocateLike(x, [], "int64").zero_();
  const keys = alias(x).transpose(dim, -1).to(accumulatorType(x.dtype));
  const length = keys.shape[x.ndim - 1];
  const positions = allocateLike(x, keys.shape.with(-1, count ?? length), "int64");
  if (positions.numel() > 0) {
    const rows = keys.numel() / length;
    argsortRows(packed(positions, [rows, count ?? length]), packed(keys, [rows, length]), descending);
  }
  return alias(positions.transpose(dim, -1).contiguous());
}
