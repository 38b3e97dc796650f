import { checkTensor, type Tensor } from "../../tensor/tensor.js";
import { applyElementOp, elementOp, fromInput } from "./element-op.js";
import type { Operand } from "./promotion.js";
import { resultType } from "./promotion.js";

/** Returns `mask`, or throws unless it is a bool tensor. */
export function checkMask(op: string, mask: unknown, name: string = "the mask"): Tensor {
  const { dtype } = checkTensor(op, mask, name);
  if (dtype === "bool") return mask as Tensor;
  throw new TypeError(`${op}: ${name} must be bool, got ${dtype}`);
}

const whereOp = elementOp("where", 3, {
  result: "same",
  gradients: [
    null,
    fromInput((grad, condition) => where(condition, grad, 0)),
    fromInput((grad, condition) => where(condition, 0, grad)),
  ],
});

/** Takes each element from `input` where `condition` is true, and from `other` elsewhere. All three broadcast. */
export function where(condition: Tensor, input: Operand, other: Operand): Tensor {
  checkMask("where", condition, "the condition");
  // As in `tensor([1, 2])`, numbers alone are float32.
  const dtype =
    typeof input === "number" && typeof other === "number" ? "float32" : resultType("where", [input, other]);
  return applyElementOp(whereOp, [condition, input, other], dtype);
}
