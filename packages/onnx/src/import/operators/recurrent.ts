import { cat, stack, type Tensor, zeros } from "@x/core";
import { type CellKind, checkIndexRange, describe, formatShape, recur, sameShape } from "@x/core/internal";
import type { NodeReader } from "../node-reader.js";
import { type Operator, type OperatorTable, operator } from "../operator.js";
import { CURVES, type Curve } from "./activations.js";
import { type Activation, type Cell, gruCell, lstmCell, plainCell, type Sweep, sweep } from "./cells.js";

/** One of ONNX's three recurrent operators. */
interface Family {
  readonly cell: Cell;
  /** For each of the core's gates, its position among ONNX's. */
  readonly gateOrder: readonly number[];
  /** The core's layer for each list of activations that it has. The first list is the default. */
  readonly kinds: Readonly<Record<string, CellKind>>;
}

const RECURRENT_CURVES: Readonly<Record<string, Curve>> = {
  ...CURVES,
  Affine: { defaults: { alpha: 1, beta: 0 }, compute: (x, alpha, beta) => x.mul(alpha).add(beta) },
  ScaledTanh: { defaults: { alpha: 1, beta: 1 }, compute: (x, alpha, beta) => x.mul(beta).tanh().mul(alpha) },
};

/** Each function that has an alpha or a beta takes the next of that list. */
function readActivations(node: NodeReader, names: readonly string[]): Activation[] {
  const lists = ["activation_alpha", "activation_beta"].map((name) => [...(node.optional("floats", name) ?? [])]);
  return names.map((name) => {
    if (!Object.hasOwn(RECURRENT_CURVES, name)) {
      node.refuse(`the activation ${describe(name)}`);
      return (x) => x;
    }
    const { defaults, compute } = RECURRENT_CURVES[name];
    const [alpha, beta] = Object.values(defaults).map((fallback, index) => lists[index].shift() ?? fallback);
    return (x) => compute(x, alpha, beta);
  });
}

function sweepInCore(
  kind: CellKind,
  gateOrder: readonly number[],
  { input, state, weights, reverse }: Sweep,
): Tensor[] {
  const reorder = (gates: Tensor): Tensor => {
    const parts = gates.chunk(gateOrder.length);
    return cat(gateOrder.map((index) => parts[index]));
  };
  const [inputBias, hiddenBias] = [weights.inputBias, weights.hiddenBias].map((bias) => bias && reorder(bias));
  return recur(
    [input, state[0], state[1] ?? null, reorder(weights.input), reorder(weights.hidden), inputBias, hiddenBias, null],
    { kind, reverse, batchSizes: null },
  );
}

function checkShapes(operands: Record<string, [tensor: Tensor | undefined, shape: readonly number[]]>): void {
  for (const [name, [tensor, shape]] of Object.entries(operands)) {
    if (!tensor || sameShape(tensor.shape, shape)) continue;
    throw new RangeError(`expected ${name} of shape ${formatShape(shape)}, got ${formatShape(tensor.shape)}`);
  }
}

function recurrent({ cell, gateOrder, kinds }: Family): Operator {
  const stateCount = cell === lstmCell ? 2 : 1;
  const signature = `x w r b? sequence_lens? initial_h?${stateCount === 2 ? " initial_c? p?" : ""}`;
  const prepare: Operator["prepare"] = (node) => {
    const direction = node.choice("direction", ["forward", "reverse", "bidirectional"]);
    const reversals = direction === "bidirectional" ? [false, true] : [direction === "reverse"];
    const isBatchFirst = node.flag("layout");
    const hiddenSize = node.optional("int", "hidden_size");
    const bound = node.optional("float", "clip");
    const linearBeforeReset = cell === gruCell && node.flag("linear_before_reset");
    const couplesForget = cell === lstmCell && node.flag("input_forget");
    const defaults = Object.keys(kinds)[0].split(" ");
    const names = node.optional("strings", "activations") ?? reversals.flatMap(() => defaults);
    if (names.length < defaults.length * reversals.length) throw node.invalid("has too few activations");
    const activations = readActivations(node, names);
    const clip: Activation = (x) => (bound === undefined ? x : x.clamp({ min: -bound, max: bound }));
    const isOrdinary = bound === undefined && !couplesForget && (cell !== gruCell || linearBeforeReset);

    function runDirection(index: number, job: Sweep): Tensor[] {
      const own = <Item>(list: readonly Item[]) => list.slice(index * defaults.length, (index + 1) * defaults.length);
      const kind = kinds[own(names).join(" ")];
      if (kind && isOrdinary && !job.lengths && !job.weights.peepholes) return sweepInCore(kind, gateOrder, job);
      return sweep(cell, { activations: own(activations), clip, linearBeforeReset, couplesForget }, job);
    }

    return ([x, w, r, b, lengths, initialHidden, initialCell, p]) => {
      if (x.ndim !== 3 || x.shape[Number(isBatchFirst)] === 0) {
        throw new RangeError(`expected an input of 3 dimensions and at least one step, got ${formatShape(x.shape)}`);
      }
      const timeMajor = (values: Tensor): Tensor => (isBatchFirst ? values?.transpose(0, 1) : values);
      const [input, ...initial] = [x, initialHidden, initialCell].slice(0, 1 + stateCount).map(timeMajor);
      const [steps, batch, features] = input.shape;
      const size = hiddenSize ?? r.shape[2];
      const [count, rows] = [reversals.length, gateOrder.length * size];
      checkShapes({
        W: [w, [count, rows, features]],
        R: [r, [count, rows, size]],
        B: [b, [count, 2 * rows]],
        P: [p, [count, 3 * size]],
        sequence_lens: [lengths, [batch]],
        initial_h: [initial[0], [count, batch, size]],
        initial_c: [initial[1], [count, batch, size]],
      });
      if (lengths) checkIndexRange("sequence_lens", "a length", lengths, steps + 1);

      const results = reversals.map((reverse, index) => {
        const own = (values: Tensor | undefined): Tensor | null => values?.select(0, index) ?? null;
        const [inputBias = null, hiddenBias = null] = own(b)?.chunk(2) ?? [];
        const weights = {
          input: w.select(0, index),
          hidden: r.select(0, index),
          inputBias,
          hiddenBias,
          peepholes: own(p),
        };
        const state = initial.map((part) => own(part) ?? zeros([batch, size], { dtype: x.dtype, device: x.device }));
        return runDirection(index, { input, state, weights, reverse, lengths });
      });
      const [outputs, ...last] = results[0].map((_, part) => stack(results.map((result) => result[part])));
      return [outputs.permute(isBatchFirst ? [2, 1, 0, 3] : [1, 0, 2, 3]), ...last.map(timeMajor)];
    };
  };
  return operator(signature, prepare, 1 + stateCount);
}

/** Recurrent layers. */
export const RECURRENT: OperatorTable = {
  RNN: recurrent({ cell: plainCell, gateOrder: [0], kinds: { Tanh: "tanh", Relu: "relu" } }),
  GRU: recurrent({ cell: gruCell, gateOrder: [1, 0, 2], kinds: { "Sigmoid Tanh": "gru" } }),
  LSTM: recurrent({ cell: lstmCell, gateOrder: [0, 2, 3, 1], kinds: { "Sigmoid Tanh Tanh": "lstm" } }),
};
