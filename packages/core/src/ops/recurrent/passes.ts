// The kernel calls of a recurrent layer. Only the state goes step by step: the input meets its weights in one product,
// and so does each weight's gradient.

import { declareKernel } from "../../dispatch/kernel.js";
import type { TensorType } from "../../dispatch/op.js";
import { copyKernel, dense, packed } from "../../dispatch/operands.js";
import { withTemporaries } from "../../dispatch/temporaries.js";
import { fromBytes } from "../../tensor/host.js";
import { countElements } from "../../tensor/shape.js";
import { alias, allocateLike, type Tensor } from "../../tensor/tensor.js";
import { multiplyInto } from "../product/gemm.js";
import { reduceInto, sumKernel } from "../reduction/reducers.js";
import type { CellKind, Recurrence, RecurrentOperands } from "./steps.js";

type Optional = Tensor | null;

/** The gradients of a layer's results. One that nothing has used is null. */
export type ResultGrads = [ofOutput: Optional, ofHidden: Optional, ofCell: Optional];

/** What the forward kernel leaves for the gradient. A plain RNN has no memory, and the composed form no gates either. */
export type History = [output: Tensor, gates: Optional, memory: Optional];

/** In the order of the kernels' `CellKind`. */
const KINDS: readonly CellKind[] = ["tanh", "relu", "gru", "lstm"];

const SHARED_PARAMETERS = [
  "hidden: tensor",
  "cell: tensor?",
  "weightHh: tensor",
  "weightHr: tensor?",
  "batchSizes: tensor?",
  "kind: integer",
  "reverse: flag",
] as const;

/** Takes all steps of one direction of one layer. */
export const forwardKernel = declareKernel(
  "recurrence",
  "output: out",
  "lastHidden: out",
  "lastCell: out?",
  "gates: out",
  "memory: out?",
  "biasHh: tensor?",
  ...SHARED_PARAMETERS,
);

/** Takes those steps back. */
export const backwardKernel = declareKernel(
  "recurrenceGradient",
  "ofHidden: out",
  "ofCell: out?",
  "ofInputGates: out",
  "ofHiddenGates: out?",
  "previous: out",
  "ofProjected: out?",
  "unprojected: out?",
  "grad: tensor?",
  "output: tensor",
  "gates: tensor",
  "memory: tensor?",
  ...SHARED_PARAMETERS,
);

function sharedArguments(
  [, hidden, cell, , weightHh, , , weightHr]: RecurrentOperands,
  { kind, reverse, batchSizes }: Recurrence,
): [Tensor, Optional, Tensor, Optional, Optional, number, boolean] {
  const sizes =
    batchSizes &&
    fromBytes(BigInt64Array.from(batchSizes, BigInt), [batchSizes.length], "int64", hidden.storage.backend);
  return [dense(hidden), dense(cell), dense(weightHh), dense(weightHr), sizes, KINDS.indexOf(kind), reverse];
}

const countRows = (overTime: Tensor): number => countElements(overTime.shape.slice(0, -1));
const asRows = (overTime: Tensor): Tensor => packed(overTime, [countRows(overTime), overTime.shape[overTime.ndim - 1]]);
const transposed = (matrix: Tensor): Tensor => alias(matrix, matrix.shape.toReversed(), matrix.strides.toReversed());

/** The output, the last hidden state, an LSTM's last cell state, the memory of a GRU or an LSTM, and the gates. */
export function inferForward([input, hidden, cell, weightIh]: RecurrentOperands, { kind }: Recurrence): TensorType[] {
  const rows = countRows(input);
  const shapes = [input.shape.with(-1, hidden.shape[1]), hidden.shape, ...(cell ? [cell.shape] : [])];
  if (kind === "gru" || kind === "lstm") shapes.push([rows, (cell ?? hidden).shape[1]]);
  // The largest block comes last, since the next allocation starts a collection that would age it.
  shapes.push([rows, weightIh.shape[0]]);
  return shapes.map((shape) => ({ shape, dtype: input.dtype }));
}

/** Fills the tensors that `inferForward` describes. */
export function runForward(
  [output, lastHidden, ...others]: readonly Tensor[],
  operands: RecurrentOperands,
  recurrence: Recurrence,
): void {
  const [input, , cell, weightIh, , biasIh, biasHh] = operands;
  const [gates, memory = null] = others.slice(cell ? 1 : 0).reverse();
  withTemporaries(() => {
    multiplyInto(gates, asRows(input), transposed(weightIh), biasIh);
    forwardKernel(
      asRows(output),
      lastHidden,
      cell && others[0],
      gates,
      memory,
      dense(biasHh),
      ...sharedArguments(operands, recurrence),
    );
  });
}

/** Fills `targets`, which has the gradient of each operand at its place, or null if that is not needed. */
export function runBackward(
  targets: readonly Optional[],
  grads: ResultGrads,
  history: History,
  operands: RecurrentOperands,
  recurrence: Recurrence,
): void {
  const [input, hidden, cell, weightIh, , , , weightHr] = operands;
  const [ofInput, ofFirstHidden, ofFirstCell, ofWeightIh, ofWeightHh, ofBiasIh, ofBiasHh, ofWeightHr] = targets;
  const [output, gates, memory] = history as [Tensor, Tensor, Optional];
  withTemporaries(() => {
    const ofHidden = ofFirstHidden ?? allocateLike(hidden);
    const ofCell = cell && (ofFirstCell ?? allocateLike(cell));
    copyKernel(ofHidden, grads[1] ?? 0);
    if (ofCell) copyKernel(ofCell, grads[2] ?? 0);
    const outputs = asRows(output);
    const previous = allocateLike(outputs);
    const ofProjected = weightHr && allocateLike(outputs);
    const unprojected = weightHr && allocateLike(memory as Tensor);
    const inputs = ofWeightIh && asRows(input);
    const ofOutput = dense(grads[0]);
    const shared = sharedArguments(operands, recurrence);
    // The largest blocks come last. An allocation after them would start a second minor collection, and the history
    // would then be old enough to need a full one.
    const ofGates = allocateLike(gates);
    const ofHiddenGates = recurrence.kind === "gru" ? allocateLike(gates) : null;
    backwardKernel(
      ofHidden,
      ofCell,
      ofGates,
      ofHiddenGates,
      previous,
      ofProjected,
      unprojected,
      ofOutput,
      outputs,
      gates,
      memory,
      ...shared,
    );

    if (ofInput) multiplyInto(asRows(ofInput), ofGates, weightIh, null);
    if (ofWeightIh) multiplyInto(ofWeightIh, transposed(ofGates), inputs as Tensor, null);
    if (ofWeightHh) multiplyInto(ofWeightHh, transposed(ofHiddenGates ?? ofGates), previous, null);
    if (ofWeightHr) multiplyInto(ofWeightHr, transposed(ofProjected as Tensor), unprojected as Tensor, null);
    if (ofBiasIh) reduceInto(ofBiasIh, ofGates, [0], sumKernel);
    if (ofBiasHh && ofBiasIh && !ofHiddenGates) copyKernel(ofBiasHh, ofBiasIh);
    else if (ofBiasHh) reduceInto(ofBiasHh, ofHiddenGates ?? ofGates, [0], sumKernel);
  });
}
