import type { PackedSequence, Tensor } from "@x/core";
import { checkChoice, defineSignature, readOptions } from "@x/core/internal";
import {
  RECURRENT_DEFAULTS,
  RECURRENT_FIELDS,
  RecurrentBase,
  type RecurrentOptions,
  type SequenceLike,
} from "./recurrent-base.js";

export type { RecurrentOptions };

/** The options of `RNN`. */
export interface RNNOptions extends RecurrentOptions {
  /** Default `"tanh"`. */
  nonlinearity?: "tanh" | "relu";
}

/** The options of `LSTM`. */
export interface LSTMOptions extends RecurrentOptions {
  /** If above 0, the hidden state is projected to this many features. Default 0. */
  projSize?: number;
}

const positional = ["inputSize", "hiddenSize"];

/** Elman's recurrent network: h′ = nonlinearity(W x + b + U h + c). */
export class RNN extends RecurrentBase {
  /** @internal */
  static readonly signature = defineSignature<RNN>({ positional, options: [...RECURRENT_FIELDS, "nonlinearity"] });

  readonly nonlinearity: "tanh" | "relu";

  constructor(inputSize: number, hiddenSize: number, options?: RNNOptions) {
    const settings = readOptions("RNN", options, { ...RECURRENT_DEFAULTS, nonlinearity: "tanh" });
    const nonlinearity = checkChoice("RNN", "nonlinearity", settings.nonlinearity, ["tanh", "relu"]);
    super(nonlinearity, inputSize, hiddenSize, settings);
    this.nonlinearity = nonlinearity;
  }

  /** Reads [L, N, inputSize] from the state `hx`, [layers · directions, N, hiddenSize]. N may be left out of both. */
  forward<Input extends Tensor | PackedSequence>(
    input: Input,
    options?: { hx?: Tensor | null },
  ): [output: SequenceLike<Input>, hidden: Tensor] {
    const [output, [hidden]] = this.runSequence(input, options);
    return [output, hidden];
  }

  protected override printedOptions(): Record<string, unknown> {
    return { ...super.printedOptions(), nonlinearity: this.nonlinearity };
  }
}

/** Gated recurrent units (Cho et al., 2014). As in PyTorch, the reset gate acts after the product with the state. */
export class GRU extends RecurrentBase {
  /** @internal */
  static readonly signature = defineSignature<GRU>({ positional, options: RECURRENT_FIELDS });

  constructor(inputSize: number, hiddenSize: number, options?: RecurrentOptions) {
    super("gru", inputSize, hiddenSize, readOptions("GRU", options, RECURRENT_DEFAULTS));
  }

  /** Reads [L, N, inputSize] from the state `hx`, [layers · directions, N, hiddenSize]. N may be left out of both. */
  forward<Input extends Tensor | PackedSequence>(
    input: Input,
    options?: { hx?: Tensor | null },
  ): [output: SequenceLike<Input>, hidden: Tensor] {
    const [output, [hidden]] = this.runSequence(input, options);
    return [output, hidden];
  }
}

/** Long short-term memory (Hochreiter and Schmidhuber, 1997). */
export class LSTM extends RecurrentBase {
  /** @internal */
  static readonly signature = defineSignature<LSTM>({ positional, options: [...RECURRENT_FIELDS, "projSize"] });

  readonly projSize: number;

  constructor(inputSize: number, hiddenSize: number, options?: LSTMOptions) {
    const settings = readOptions("LSTM", options, { ...RECURRENT_DEFAULTS, projSize: 0 });
    super("lstm", inputSize, hiddenSize, settings);
    this.projSize = settings.projSize;
  }

  /**
   * Reads [L, N, inputSize] from the states `hx`, each [layers · directions, N, hiddenSize]. N may be left out of all.
   * With a projection, the hidden state and the output have `projSize` features.
   */
  forward<Input extends Tensor | PackedSequence>(
    input: Input,
    options?: { hx?: readonly [hidden: Tensor, cell: Tensor] | null },
  ): [output: SequenceLike<Input>, state: [hidden: Tensor, cell: Tensor]] {
    const [output, [hidden, cell]] = this.runSequence(input, options);
    return [output, [hidden, cell]];
  }

  protected override printedOptions(): Record<string, unknown> {
    return { ...super.printedOptions(), projSize: this.projSize || undefined };
  }
}
