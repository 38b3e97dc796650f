// ONNX's recurrent cells with all their options, one step at a time. The gates are in ONNX's order.

import { stack, type Tensor, where } from "@x/core";
import { linear } from "@x/core/internal";

/** An activation function. */
export type Activation = (x: Tensor) => Tensor;

/** The weights of one direction. */
export interface Weights {
  readonly input: Tensor;
  readonly hidden: Tensor;
  readonly inputBias: Tensor | null;
  readonly hiddenBias: Tensor | null;
  readonly peepholes: Tensor | null;
}

/** The options of one direction. */
export interface CellSettings {
  readonly activations: readonly Activation[];
  /** Bounds what goes into a gate. */
  readonly clip: Activation;
  readonly linearBeforeReset: boolean;
  readonly couplesForget: boolean;
}

/** The next state, from what the input adds to the gates. */
export type Cell = (fromInput: Tensor, state: readonly Tensor[], weights: Weights, settings: CellSettings) => Tensor[];

/** The cell of `RNN`. */
export const plainCell: Cell = (fromInput, [hidden], weights, { activations: [activate], clip }) => [
  activate(clip(fromInput.add(linear(hidden, weights.hidden, weights.hiddenBias)))),
];

/** The cell of `GRU`. */
export const gruCell: Cell = (
  fromInput,
  [hidden],
  weights,
  { activations: [gate, activate], clip, linearBeforeReset },
) => {
  const parts = fromInput.chunk(3, 1);
  const matrices = weights.hidden.chunk(3);
  const biases = weights.hiddenBias?.chunk(3);
  const recurrent = (index: number, x: Tensor): Tensor => linear(x, matrices[index], biases?.[index] ?? null);
  const [update, reset] = [0, 1].map((index) => gate(clip(parts[index].add(recurrent(index, hidden)))));
  const recalled = linearBeforeReset ? reset.mul(recurrent(2, hidden)) : recurrent(2, reset.mul(hidden));
  const candidate = activate(clip(parts[2].add(recalled)));
  return [candidate.add(update.mul(hidden.sub(candidate)))];
};

/** The cell of `LSTM`. */
export const lstmCell: Cell = (fromInput, [hidden, cell], weights, { activations, clip, couplesForget }) => {
  const [gate, activate, squash] = activations;
  const parts = fromInput.add(linear(hidden, weights.hidden, weights.hiddenBias)).chunk(4, 1);
  const peepholes = weights.peepholes?.chunk(3);
  const gateAt = (index: number, seen: Tensor): Tensor =>
    gate(clip(peepholes ? parts[index].add(peepholes[index].mul(seen)) : parts[index]));
  const input = gateAt(0, cell);
  const forget = couplesForget ? input.neg().add(1) : gateAt(2, cell);
  const nextCell = forget.mul(cell).add(input.mul(activate(clip(parts[3]))));
  return [gateAt(1, nextCell).mul(squash(nextCell)), nextCell];
};

/** One direction over a time-major input. */
export interface Sweep {
  readonly input: Tensor;
  readonly state: readonly Tensor[];
  readonly weights: Weights;
  readonly reverse: boolean;
  /** The length of each sequence, if they differ. */
  readonly lengths: Tensor | undefined;
}

/** The hidden state at every step, which is zero past a sequence's end, and then the last state. */
export function sweep(
  cell: Cell,
  settings: CellSettings,
  { input, state, weights, reverse, lengths }: Sweep,
): Tensor[] {
  const steps = [...linear(input, weights.input, weights.inputBias).unbind().entries()];
  const outputs: Tensor[] = [];
  let current = state;
  for (const [time, fromInput] of reverse ? steps.reverse() : steps) {
    const next = cell(fromInput, current, weights, settings);
    const isRunning = lengths?.gt(time).unsqueeze(1);
    outputs[time] = isRunning ? where(isRunning, next[0], 0) : next[0];
    current = isRunning ? current.map((part, index) => where(isRunning, next[index], part)) : next;
  }
  return [stack(outputs), ...current];
}
