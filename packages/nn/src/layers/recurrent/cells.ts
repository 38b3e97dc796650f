import type { Tensor } from "@x/core";
import {
  type CellKind,
  checkChoice,
  checkInteger,
  commonDType,
  defineSignature,
  GATE_COUNTS,
  readOptions,
  recur,
} from "@x/core/internal";
import { checkRank, checkShapeIs } from "../../checks.js";
import { Module } from "../../module/module.js";
import { PARAMETER_DEFAULTS, type Parameter, type ParameterOptions, zeroParameter } from "../../module/parameter.js";
import { drawRecurrent, readState } from "./parameters.js";

/** The options of `GRUCell` and `LSTMCell`. */
export interface CellOptions extends ParameterOptions {
  /** Whether to learn the two biases. Default true. */
  bias?: boolean;
}

/** The options of `RNNCell`. */
export interface RNNCellOptions extends CellOptions {
  /** Default `"tanh"`. */
  nonlinearity?: "tanh" | "relu";
}

const DEFAULTS = { bias: true, ...PARAMETER_DEFAULTS } as const;
const SIGNATURE = {
  positional: ["inputSize", "hiddenSize"],
  derived: ({ biasIh }: CellBase) => ({ bias: biasIh !== null }),
};

/** One step of a recurrent layer. */
abstract class CellBase extends Module {
  /** @internal */
  static readonly signature = defineSignature<CellBase>(SIGNATURE);

  readonly inputSize: number;
  readonly hiddenSize: number;
  /** [gates · hiddenSize, inputSize] */
  weightIh: Parameter;
  /** [gates · hiddenSize, hiddenSize] */
  weightHh: Parameter;
  biasIh: Parameter | null;
  biasHh: Parameter | null;
  readonly #kind: CellKind;

  /** @internal */
  constructor(kind: CellKind, inputSize: number, hiddenSize: number, settings: CellOptions) {
    super();
    this.#kind = kind;
    this.inputSize = checkInteger(new.target.name, "inputSize", inputSize, 0);
    this.hiddenSize = checkInteger(new.target.name, "hiddenSize", hiddenSize, 1);
    const rows = GATE_COUNTS[kind] * hiddenSize;
    this.weightIh = zeroParameter([rows, inputSize], settings);
    this.weightHh = zeroParameter([rows, hiddenSize], settings);
    this.biasIh = settings.bias ? zeroParameter([rows], settings) : null;
    this.biasHh = settings.bias ? zeroParameter([rows], settings) : null;
    drawRecurrent(this, hiddenSize);
  }

  /** Draws every parameter again, uniformly from ±1/√hiddenSize. */
  resetParameters(): void {
    drawRecurrent(this, this.hiddenSize);
  }

  /** @internal */
  protected advance(input: Tensor, options: { hx?: unknown } | undefined): Tensor[] {
    const op = this.constructor.name;
    const { hx } = readOptions(op, options, { hx: null });
    const batched = checkRank(op, "the input", input, 1, 2).ndim === 2;
    checkShapeIs(op, "the input", input, input.shape.with(-1, this.inputSize));
    const weights = [this.weightIh, this.weightHh, this.biasIh, this.biasHh] as const;
    commonDType(op, input, ...weights);
    const shape = input.shape.with(-1, this.hiddenSize);
    const state = readState(op, hx, this.#kind === "lstm" ? [shape, shape] : [shape], input);
    const [step, hidden, cell = null] = [input, ...state].map((x) => (batched ? x : x.unsqueeze(0)));
    const recurrence = { kind: this.#kind, reverse: false, batchSizes: null };
    const [, ...next] = recur([step.unsqueeze(0), hidden, cell, ...weights, null], recurrence);
    return batched ? next : next.map((part) => part.squeeze(0));
  }

  protected override printedOptions(): Record<string, unknown> {
    return { inputSize: this.inputSize, hiddenSize: this.hiddenSize, bias: this.biasIh !== null };
  }
}

/** One step of an `RNN`. */
export class RNNCell extends CellBase {
  /** @internal */
  static override readonly signature = defineSignature<RNNCell>({ ...SIGNATURE, options: ["nonlinearity"] });

  readonly nonlinearity: "tanh" | "relu";

  constructor(inputSize: number, hiddenSize: number, options?: RNNCellOptions) {
    const settings = readOptions("RNNCell", options, { ...DEFAULTS, nonlinearity: "tanh" });
    const nonlinearity = checkChoice("RNNCell", "nonlinearity", settings.nonlinearity, ["tanh", "relu"]);
    super(nonlinearity, inputSize, hiddenSize, settings);
    this.nonlinearity = nonlinearity;
  }

  /** The state after `hx`, [N, hiddenSize] and by default zeros, for an input [N, inputSize]. N may be left out. */
  forward(input: Tensor, options?: { hx?: Tensor | null }): Tensor {
    return this.advance(input, options)[0];
  }

  protected override printedOptions(): Record<string, unknown> {
    return { ...super.printedOptions(), nonlinearity: this.nonlinearity };
  }
}

/** One step of a `GRU`. */
export class GRUCell extends CellBase {
  constructor(inputSize: number, hiddenSize: number, options?: CellOptions) {
    super("gru", inputSize, hiddenSize, readOptions("GRUCell", options, DEFAULTS));
  }

  /** The state after `hx`, [N, hiddenSize] and by default zeros, for an input [N, inputSize]. N may be left out. */
  forward(input: Tensor, options?: { hx?: Tensor | null }): Tensor {
    return this.advance(input, options)[0];
  }
}

/** One step of an `LSTM`. */
export class LSTMCell extends CellBase {
  constructor(inputSize: number, hiddenSize: number, options?: CellOptions) {
    super("lstm", inputSize, hiddenSize, readOptions("LSTMCell", options, DEFAULTS));
  }

  /** The states after `hx`, each [N, hiddenSize] and by default zeros, for an input [N, inputSize]. N may be left out. */
  forward(
    input: Tensor,
    options?: { hx?: readonly [hidden: Tensor, cell: Tensor] | null },
  ): [hidden: Tensor, cell: Tensor] {
    const [hidden, cell] = this.advance(input, options);
    return [hidden, cell];
  }
}
