import type { Recurrence } from "@x/core/internal";
import { type Rule, type RuleTable, rule } from "../rule.js";
import { NotFreeError } from "../varying.js";
import type { Attributes, Ref, Writer } from "../writer.js";

/** `gateOrder` lists the core's gates in the order in which ONNX wants them. */
function recurrent(opType: string, gateOrder: readonly number[], attributesOf: (call: Recurrence) => Attributes): Rule {
  const reorder = (w: Writer, gates: Ref): Ref[] => {
    if (gateOrder.length === 1) return [gates];
    const parts = w.several(
      "Split",
      [gates],
      { num_outputs: gateOrder.length },
      gateOrder.map(() => gates.dtype),
    );
    return gateOrder.map((index) => parts[index]);
  };
  return rule<Recurrence>(
    (w, { inputs: [x, hidden, cell, weightIh, weightHh, biasIh, biasHh], attributes, outputs }) => {
      const size = hidden.shape[1];
      if (typeof size !== "number") throw new NotFreeError("has a hidden size that follows it", size);
      const forOneDirection = (value: Ref): Ref => w.op("Unsqueeze", value, w.vector([0]));
      const joined = (...all: Ref[]): Ref =>
        forOneDirection(
          w.node(
            "Concat",
            all.flatMap((gates) => reorder(w, gates)),
            { axis: 0 },
          ),
        );
      const state = (cell ? [hidden, cell] : [hidden]).map(forOneDirection);
      const operands = [x, joined(weightIh), joined(weightHh), biasIh && joined(biasIh, biasHh), null, ...state];
      const settings = {
        ...attributesOf(attributes),
        hidden_size: size,
        direction: attributes.reverse ? "reverse" : "forward",
      };
      const results = w.several(
        opType,
        operands,
        settings,
        [x, ...state].map(({ dtype }) => dtype),
      );
      return results
        .slice(0, outputs.length)
        .map((result, index) => w.op("Squeeze", result, w.vector([index === 0 ? 1 : 0])));
    },
    // ONNX has neither projections nor packed sequences, so those are unrolled.
    ({ inputs: [, , , , , biasIh, biasHh, weightHr], attributes }) =>
      !weightHr && !biasIh === !biasHh && !(attributes as Recurrence).batchSizes,
  );
}

/** Recurrent layers. */
export const RECURRENT: RuleTable = {
  rnn: recurrent("RNN", [0], ({ kind }) => ({ activations: { strings: [kind === "relu" ? "Relu" : "Tanh"] } })),
  gru: recurrent("GRU", [1, 0, 2], () => ({ linear_before_reset: true })),
  lstm: recurrent("LSTM", [0, 3, 1, 2], () => ({})),
};
