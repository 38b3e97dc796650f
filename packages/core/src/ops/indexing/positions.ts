import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp } from "../../dispatch/op.js";
import { packed } from "../../dispatch/operands.js";
import { checkTensor, type Tensor } from "../../tensor/tensor.js";

const nonzeroKernel = declareKernel("nonzero", "mask: tensor", "positions: out?");

const nonzeroOp = defineOp<[mask: Tensor]>({
  name: "nonzero",
  hasDataDependentShape: true,
  infer: ([mask]) => [{ shape: [nonzeroKernel(packed(mask), null)], dtype: "int64" }],
  run: ([out], [mask]) => nonzeroKernel(packed(mask), out),
  gradient: "constant",
});

/** The row-major positions of the non-zero elements, as an int64 vector. */
export function flatNonzero(x: Tensor): Tensor {
  return apply(nonzeroOp, [x.to("bool").contiguous()])[0];
}

/** `index` as int64, or an error unless it is int64 or int32. */
export function checkIndex(op: string, index: unknown): Tensor {
  const tensor = checkTensor(op, index, "the index");
  if (tensor.dtype === "int64" || tensor.dtype === "int32") return tensor.to("int64");
  throw new TypeError(`${op}: the index must be int64 or int32, got ${tensor.dtype}`);
}

/** Returns `source`, or throws unless it is a tensor that can be written into `target`. */
export function checkSource(op: string, target: Tensor, source: unknown): Tensor {
  const { dtype } = checkTensor(op, source, "the source");
  if (dtype === target.dtype) return source as Tensor;
  throw new TypeError(`${op}: the source must be ${target.dtype}, got ${dtype}`);
}

/** For each element of `out`, reads the element of `source` that `index` names along `dim`. */
export const gatherKernel = declareKernel("gather", "out: out", "source: tensor", "index: tensor", "dim: integer");
