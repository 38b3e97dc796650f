import type { DType } from "@x/core";
import { isFloating } from "@x/core/internal";
import { type Rule, rule } from "../rule.js";
import { NotFreeError, type Size } from "../varying.js";
import type { Ref, Writer } from "../writer.js";

/** The dtype to compute in. ONNX's arithmetic takes no bools, and runtimes have few kernels for small integers. */
export function computeType(dtype: DType): DType {
  return isFloating(dtype) || dtype === "int64" ? dtype : "int32";
}

/** The rule of an element operation, from its formula over operands of one dtype. */
export function element(formula: (writer: Writer, ...operands: Ref[]) => Ref): Rule {
  return rule<{ dtype: DType }>((writer, { operands, attributes }) => {
    const dtype = computeType(attributes.dtype);
    return formula(writer, ...operands.map((operand) => writer.cast(operand as Ref | Size, dtype)));
  });
}

/** The rule of an element operation that is one ONNX operator. */
export function twin(opType: string): Rule {
  return element((writer, ...operands) => writer.op(opType, ...operands));
}

/** The rule of an activation, whose operands after the first are numbers that become attributes. */
export function curve(formula: (writer: Writer, x: Ref, ...constants: number[]) => Ref, suits?: Rule["suits"]): Rule {
  return rule((writer, { inputs: [x], operands: [, ...constants] }) => {
    if (constants.every((constant) => typeof constant === "number")) return formula(writer, x, ...constants);
    throw new NotFreeError("has a setting that follows it");
  }, suits);
}
