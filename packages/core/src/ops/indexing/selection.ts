import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp } from "../../dispatch/op.js";
import { dense, packed } from "../../dispatch/operands.js";
import { normalizeDim } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { filledLike } from "../creation/fill.js";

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

const argsortKernel = declareKernel("argsort", "out: out", "rows: tensor", "descending: flag");

/** The first `count` of the positions that sort the last dimension. */
const argsortOp = defineOp<[input: Tensor], { descending: boolean; count: number }>({
  name: "argsort",
  infer: ([{ shape }], { count }) => [{ shape: shape.with(-1, count), dtype: "int64" }],
  run([out], [input], { descending, count }) {
    if (out.numel() === 0) return;
    const rows = out.numel() / count;
    argsortKernel(packed(out, [rows, count]), packed(dense(input), [rows, input.numel() / rows]), descending);
  },
  gradient: "constant",
});

/** The positions that sort `x` stably along `dim`, or only the first `count` of them. NaN counts as largest. */
export function sortedPositions(op: string, x: Tensor, dim: number, descending: boolean, count?: number): Tensor {
  normalizeDim(op, dim, x.ndim);
  if (x.ndim === 0) return filledLike(x, 0, [], "int64");
  const keys = x.detach().transpose(dim, -1);
  const [positions] = apply(argsortOp, [keys], { descending, count: count ?? keys.shape[x.ndim - 1] });
  return positions.transpose(dim, -1).contiguous().detach();
}
