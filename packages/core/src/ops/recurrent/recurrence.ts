import { pullBack } from "../../autograd/grad.js";
import { accumulatorType } from "../../device/dtype.js";
import { apply } from "../../dispatch/apply.js";
import { defineOp, type Op, type SeveralGrads, type TensorType } from "../../dispatch/op.js";
import type { Tensor } from "../../tensor/tensor.js";
import { filledLike } from "../creation/fill.js";
import { cat } from "../indexing/join.js";
import {
  backwardKernel,
  forwardKernel,
  type History,
  inferForward,
  type ResultGrads,
  runBackward,
  runForward,
} from "./passes.js";
import { type Recurrence, type RecurrentOperands, stepByStep } from "./steps.js";

/** Which operands get a gradient. */
interface Differentiation extends Recurrence {
  readonly needs: readonly boolean[];
}

const selected = <Value>(values: readonly Value[], needs: readonly boolean[]): Value[] =>
  values.filter((_, at) => needs[at]);

/** Puts `found` at the places that are needed, and leaves `others` at the rest. */
function spread(
  found: readonly Tensor[],
  needs: readonly boolean[],
  others: readonly (Tensor | null)[] = [],
): (Tensor | null)[] {
  let next = 0;
  return needs.map((isNeeded, at) => (isNeeded ? found[next++] : (others[at] ?? null)));
}

const joined = (tensors: readonly Tensor[]): Tensor => cat(tensors.map((tensor) => tensor.flatten()));

/** Gives the gradients of the operands that need one. */
const gradientOp = defineOp<[...ResultGrads, ...History, ...RecurrentOperands], Differentiation>({
  name: "recurrenceGradient",
  kernel: backwardKernel,
  suits: ([, , , , gates]) => gates !== null,
  infer: ([, , , , , , ...operands], { needs }) =>
    (selected(operands, needs) as Tensor[]).map(({ shape, dtype }): TensorType => ({ shape, dtype })),
  run: (found, [ofOutput, ofHidden, ofCell, output, gates, memory, ...operands], attributes) =>
    runBackward(
      spread(found, attributes.needs),
      [ofOutput, ofHidden, ofCell],
      [output, gates, memory],
      operands,
      attributes,
    ),
  decompose([ofOutput, ofHidden, ofCell, , , , ...operands], { needs, ...recurrence }) {
    const [input, hidden, cell] = operands;
    const grads = [
      ofOutput ?? filledLike(input, 0, input.shape.with(-1, hidden.shape[1])),
      ofHidden ?? filledLike(hidden, 0),
    ];
    if (cell) grads.push(ofCell ?? filledLike(cell, 0));
    const composed = (...varied: Tensor[]): Tensor =>
      joined(stepByStep(spread(varied, needs, operands) as RecurrentOperands, recurrence));
    return pullBack(composed, selected(operands, needs) as Tensor[], joined(grads));
  },
  gradient: "decomposed",
});

/** Its results are the output and the last states. The kernel's memory and gates follow them. */
function recurrentOp(name: string, results: number): Op<RecurrentOperands, Recurrence, SeveralGrads> {
  return defineOp<RecurrentOperands, Recurrence, SeveralGrads>({
    name,
    kernel: forwardKernel,
    suits: ([input]) => input.numel() > 0,
    results,
    infer: inferForward,
    run: runForward,
    decompose: stepByStep,
    saves: () => ({ inputs: Array(8).fill(true), outputs: [true, ...Array(results - 1).fill(false), true, true] }),
    gradient([ofOutput, ofHidden = null, ofCell = null], { inputs, outputs }, recurrence, needs) {
      const [gates = null, memory = null] = outputs.slice(results).reverse();
      const history: History = [outputs[0], gates, memory];
      return spread(
        apply(gradientOp, [ofOutput, ofHidden, ofCell, ...history, ...inputs], { ...recurrence, needs }),
        needs,
      );
    },
  });
}

const rnnOp = recurrentOp("rnn", 2);
const OPS = { tanh: rnnOp, relu: rnnOp, gru: recurrentOp("gru", 2), lstm: recurrentOp("lstm", 3) };

/** Runs one direction of one layer over at least one step. It gives what `stepByStep` gives. */
export function recur(operands: RecurrentOperands, recurrence: Recurrence): Tensor[] {
  const { dtype } = operands[0];
  const wide = operands.map((operand) => operand?.to(accumulatorType(dtype)) ?? null) as RecurrentOperands;
  // Both passes read the input as one matrix, so it is copied once, here.
  wide[0] = wide[0].contiguous();
  const op = OPS[recurrence.kind];
  const results = apply(op, wide, recurrence).slice(0, op.results);
  return results.map((result) => result.to(dtype));
}
