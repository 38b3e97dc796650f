import { accumulatorType } from "../../device/dtype.js";
import { apply } from "../../dispatch/apply.js";
import { defineOp, type Op } from "../../dispatch/op.js";
import type { Tensor } from "../../tensor/tensor.js";
import { type Recurrence, type RecurrentOperands, stepByStep } from "./steps.js";

function recurrentOp(name: string): Op<RecurrentOperands, Recurrence> {
  return defineOp<RecurrentOperands, Recurrence>({ name, decompose: stepByStep, gradient: "decomposed" });
}

const rnnOp = recurrentOp("rnn");
const OPS = { tanh: rnnOp, relu: rnnOp, gru: recurrentOp("gru"), lstm: recurrentOp("lstm") };

/** Runs one direction of one layer over at least one step. It gives what `stepByStep` gives. */
export function recur(operands: RecurrentOperands, recurrence: Recurrence): Tensor[] {
  const { dtype } = operands[0];
  const wide = operands.map((operand) => operand?.to(accumulatorType(dtype)) ?? null) as RecurrentOperands;
  const results = apply(OPS[recurrence.kind], wide, recurrence).slice(0, recurrence.kind === "lstm" ? 3 : 2);
  return results.map((result) => result.to(dtype));
}
