import type { DType } from "../../device/dtype.js";
import { applyInPlace } from "../../dispatch/in-place.js";
import { defineOp, type Op } from "../../dispatch/op.js";
import { copyKernel } from "../../dispatch/operands.js";
import type { Tensor } from "../../tensor/tensor.js";
import { filledLike } from "../creation/fill.js";
import type { Operand } from "./promotion.js";
import { resultShape } from "./promotion.js";

function copyingOp(name: string): Op<[input: Tensor], { dtype: DType }> {
  return defineOp({
    name,
    infer: ([{ shape }], { dtype }) => [{ shape, dtype }],
    run: ([out], [input]) => copyKernel(out, input),
    gradient: (grads) => grads,
  });
}

/** A contiguous copy. */
export const cloneOp = copyingOp("clone");

/** A contiguous copy in another dtype. */
export const convertOp = copyingOp("to");

/** The second input, broadcast to the shape of the first and converted to its dtype. */
const copyOp = defineOp<[target: Tensor, source: Operand]>({
  name: "copy",
  isElementwise: true,
  infer: (inputs) => [{ shape: resultShape("copy", inputs), dtype: inputs[0].dtype }],
  run: ([out], [, source]) => copyKernel(out, source),
  // The overwritten values still get a gradient, of zeros.
  gradient: ([grad], _, __, needs) => [needs[0] && filledLike(grad, 0), grad],
});

/** Overwrites `target` with `source`, as autograd would have it. `name` is that of the method, for errors. */
export function assign(name: string, target: Tensor, source: Operand): Tensor {
  // The gradient of a view's base has those zeros already.
  return applyInPlace(name, target, copyOp, [target.origin ? target.detach() : target, source], undefined);
}
