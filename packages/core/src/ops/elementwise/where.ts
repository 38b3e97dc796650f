import { record } from "../../dispatch/record.js";
import { checkTensor, type Tensor } from "../../tensor/tensor.js";
import { mapElements, type Operand, resultType } from "./element-op.js";

/** Returns `mask`, or throws unless it is a bool tensor. */
export function checkMask(op: string, mask: unknown, name: string = "the mask"): Tensor {
  const { dtype } = checkTensor(op, mask, name);
  if (dtype === "bool") return mask as Tensor;
  throw new TypeError(`${op}: ${name} must be bool, got ${dtype}`);
}

/** Takes each element from `input` where `condition` is true, and from `other` elsewhere. All three broadcast. */
export function where(condition: Tensor, input: Operand, other: Operand): Tensor {
  checkMask("where", condition, "the condition");
  // As in `tensor([1, 2])`, numbers alone are float32.
  const dtype =
    typeof input === "number" && typeof other === "number" ? "float32" : resultType("where", [input, other]);
  return record(mapElements("where", [condition, input, other], dtype), {
    name: "where",
    inputs: [input, other],
    saved: [condition],
    backward: (grad, needs) => [needs[0] && where(condition, grad, 0), needs[1] && where(condition, 0, grad)],
  });
}
