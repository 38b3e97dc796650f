import { describe } from "../../checks/options.js";
import type { DType } from "../../device/dtype.js";
import { category, promoteTypes } from "../../device/dtype.js";
import type { Shape } from "../../tensor/shape.js";
import { broadcastShapes } from "../../tensor/shape.js";
import { Tensor } from "../../tensor/tensor.js";

/** What an element-wise operation accepts in place of a tensor. */
export type Operand = Tensor | number | boolean;

function scalarType(op: string, value: unknown): DType {
  if (typeof value === "boolean") return "bool";
  if (typeof value === "number") return Number.isInteger(value) && Math.abs(value) < 2 ** 63 ? "int64" : "float32";
  throw new TypeError(`${op}: expected a tensor or a number, got ${describe(value)}`);
}

function dominant(stronger: DType | undefined, weaker: DType | undefined): DType | undefined {
  if (stronger === undefined || weaker === undefined) return stronger ?? weaker;
  return category(weaker) > category(stronger) ? weaker : stronger;
}

/** PyTorch's promotion: a 0-d tensor, and below it a number, counts only if it is of a higher category. */
export function resultType(op: string, operands: readonly Operand[]): DType {
  let full: DType | undefined;
  let zeroDim: DType | undefined;
  let scalar: DType | undefined;
  for (let index = 0; index < operands.length; index++) {
    const operand = operands[index];
    if (!(operand instanceof Tensor)) scalar = promoteTypes(scalarType(op, operand), scalar ?? "bool");
    else if (operand.shape.length > 0) full = full ? promoteTypes(full, operand.dtype) : operand.dtype;
    else zeroDim = promoteTypes(operand.dtype, zeroDim ?? "bool");
  }
  return dominant(full, dominant(zeroDim, scalar)) as DType;
}

/** The shape that the tensors among `operands` broadcast to. */
export function resultShape(op: string, operands: readonly Operand[]): Shape {
  let shape: Shape = [];
  for (let index = 0; index < operands.length; index++) {
    const operand = operands[index];
    if (operand instanceof Tensor) shape = broadcastShapes(op, shape, operand.shape);
  }
  return shape;
}
