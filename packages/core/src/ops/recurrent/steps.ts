// A recurrent layer from plain operations, one step at a time.

import type { Tensor } from "../../tensor/tensor.js";
import { cat } from "../indexing/join.js";
import { linear } from "../product/gemm.js";

/** The formula of one step. The first two are the plain RNN, by its nonlinearity. */
export type CellKind = "tanh" | "relu" | "gru" | "lstm";

/** How many blocks of `hiddenSize` rows the weights of each cell have. */
export const GATE_COUNTS: Readonly<Record<CellKind, number>> = { tanh: 1, relu: 1, gru: 3, lstm: 4 };

/** One direction of one layer. */
export interface Recurrence {
  readonly kind: CellKind;
  /** Whether each sequence is read from its end. */
  readonly reverse: boolean;
  /** For a packed input, how many sequences reach each step. */
  readonly batchSizes: readonly number[] | null;
}

/**
 * The input is [steps, batch, features], or [rows, features] if packed, and the states are [batch, size]. The gates are
 * in PyTorch's order: reset, update, new for a GRU; input, forget, cell, output for an LSTM. Only an LSTM has `cell`,
 * and may have the projection `weightHr`.
 */
export type RecurrentOperands = [
  input: Tensor,
  hidden: Tensor,
  cell: Tensor | null,
  weightIh: Tensor,
  weightHh: Tensor,
  biasIh: Tensor | null,
  biasHh: Tensor | null,
  weightHr: Tensor | null,
];

/** The next state, from what the input and the hidden state add to the gates. */
function advance(kind: CellKind, fromInput: Tensor, fromHidden: Tensor, [hidden, cell]: readonly Tensor[]): Tensor[] {
  if (kind === "gru") {
    const [inputReset, inputUpdate, inputNew] = fromInput.chunk(3, 1);
    const [hiddenReset, hiddenUpdate, hiddenNew] = fromHidden.chunk(3, 1);
    const candidate = inputNew.add(inputReset.add(hiddenReset).sigmoid().mul(hiddenNew)).tanh();
    return [candidate.add(inputUpdate.add(hiddenUpdate).sigmoid().mul(hidden.sub(candidate)))];
  }
  const gates = fromInput.add(fromHidden);
  if (kind !== "lstm") return [gates[kind]()];
  const [input, forget, candidate, output] = gates.chunk(4, 1);
  const nextCell = forget.sigmoid().mul(cell).add(input.sigmoid().mul(candidate.tanh()));
  return [output.sigmoid().mul(nextCell.tanh()), nextCell];
}

/** The hidden state at every step, then the last hidden state and, for an LSTM, the last cell state. */
export function stepByStep(operands: RecurrentOperands, { kind, reverse, batchSizes }: Recurrence): Tensor[] {
  const [input, hidden, cell, weightIh, weightHh, biasIh, biasHh, weightHr] = operands;
  const fromInput = linear(input, weightIh, biasIh);
  const steps = batchSizes ? fromInput.split(batchSizes) : fromInput.unbind();
  const batch = hidden.shape[0];
  let state = cell ? [hidden, cell] : [hidden];
  const outputs = (reverse ? steps.toReversed() : steps).map((step) => {
    const active = step.shape[0];
    const previous = active === batch ? state : state.map((part) => part.narrow(0, 0, active));
    const next = advance(kind, step, linear(previous[0], weightHh, biasHh), previous);
    if (weightHr) next[0] = linear(next[0], weightHr);
    state = active === batch ? next : next.map((part, at) => cat([part, state[at].narrow(0, active, batch - active)]));
    return next[0];
  });
  const output = cat(reverse ? outputs.toReversed() : outputs);
  return [output.reshape(input.shape.with(-1, hidden.shape[1])), ...state];
}
