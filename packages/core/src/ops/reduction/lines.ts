// What the operations that work along one dimension share.

import { readOptions } from "../../checks/options.js";
import type { DType } from "../../device/dtype.js";
import { checkDType, isFloating } from "../../device/dtype.js";
import type { Kernel } from "../../dispatch/kernel.js";
import type { Op } from "../../dispatch/op.js";
import { dense, fillWidened, packed } from "../../dispatch/operands.js";
import { aroundDim } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";

/** The options of `cumsum`, `cumprod`, `softmax` and `logSoftmax`. */
export interface ScanOptions {
  /** Converts the input first. */
  dtype?: DType;
}

/** The attribute of such an operation. */
export interface Along {
  readonly dim: number;
}

/** The input, converted as the options say. */
export function readScanInput(op: string, x: Tensor, options?: ScanOptions): Tensor {
  const { dtype } = readOptions(op, options, { dtype: undefined });
  return dtype === undefined ? x : x.to(checkDType(op, dtype));
}

/** The `infer` and `run` of a kernel that takes tensors of one shape as [outer, length, inner]. Integers give int64. */
export function alongLines<Inputs extends Tensor[]>(
  kernel: Kernel<[out: Tensor, ...Inputs]>,
): Required<Pick<Op<Inputs, Along>, "infer" | "run">> {
  return {
    infer: ([{ shape, dtype }]) => [{ shape, dtype: isFloating(dtype) ? dtype : "int64" }],
    run([out], inputs, { dim }) {
      const sizes = aroundDim(out.shape, dim);
      const lines = inputs.map((input) => packed(dense(input), sizes)) as Inputs;
      fillWidened(out, (wide) => kernel(packed(wide, sizes), ...lines));
    },
  };
}
