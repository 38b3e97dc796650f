import { cat, PackedSequence, type Shape, stack, type Tensor } from "@x/core";
import {
  type CellKind,
  checkInteger,
  checkRange,
  commonDType,
  formatShape,
  GATE_COUNTS,
  readOptions,
  recur,
} from "@x/core/internal";
import { checkIntegral, checkLayerCount, checkRank, checkShapeIs } from "../../checks.js";
import { dropout } from "../../functional/random/dropout.js";
import { Module } from "../../module/module.js";
import { PARAMETER_DEFAULTS, type ParameterOptions, zeroParameter } from "../../module/parameter.js";
import { drawRecurrent, readState } from "./parameters.js";

/** The options of `GRU`, which `RNN` and `LSTM` have too. */
export interface RecurrentOptions extends ParameterOptions {
  /** How many layers are stacked. Default 1. */
  numLayers?: number;
  /** Whether to learn biases. Default true. */
  bias?: boolean;
  /** Takes and gives [N, L, features] rather than [L, N, features]. The states are not affected. Default false. */
  batchFirst?: boolean;
  /** The probability, in training, of dropping an output of each layer but the last. Default 0. */
  dropout?: number;
  /** Also reads each sequence from its end, and joins the features of both directions. Default false. */
  bidirectional?: boolean;
}

/** The defaults of `RecurrentOptions`. */
export const RECURRENT_DEFAULTS = {
  numLayers: 1,
  bias: true,
  batchFirst: false,
  dropout: 0,
  bidirectional: false,
  ...PARAMETER_DEFAULTS,
} as const;

/** The options that are kept in fields of their names. */
export const RECURRENT_FIELDS = ["numLayers", "bias", "batchFirst", "dropout", "bidirectional"] as const;

/** What a recurrent layer gives for an input of this type. */
export type SequenceLike<Input> = Input extends PackedSequence ? PackedSequence : Tensor;

type Settings = Required<Omit<RecurrentOptions, keyof ParameterOptions>> & ParameterOptions & { projSize?: number };

/** The sizes of a packed batch, after checking that they describe its data. */
function readBatchSizes(op: string, { data, batchSizes }: PackedSequence): number[] {
  const sizes = checkRank(op, "batchSizes", checkIntegral(op, "batchSizes", batchSizes), 1).toArray() as number[];
  const isOrdered = sizes.length > 0 && sizes.every((size, step) => size >= 1 && size <= (sizes[step - 1] ?? size));
  if (isOrdered && sizes.reduce((total, size) => total + size) === data.shape[0]) return sizes;
  throw new RangeError(
    `${op}: batchSizes must be positive, never increase, and add up to the ${data.shape[0]} rows of the data`,
  );
}

/** A stack of recurrent layers, with PyTorch's state keys such as `weight_ih_l0` and `bias_hh_l1_reverse`. */
export abstract class RecurrentBase extends Module {
  readonly inputSize: number;
  readonly hiddenSize: number;
  readonly numLayers: number;
  readonly bias: boolean;
  readonly bidirectional: boolean;
  batchFirst: boolean;
  dropout: number;
  readonly #kind: CellKind;
  /** The features of the hidden state, which a projection makes fewer than `hiddenSize`. */
  readonly #outputSize: number;

  /** @internal */
  constructor(kind: CellKind, inputSize: number, hiddenSize: number, settings: Settings) {
    super();
    const op = new.target.name;
    this.inputSize = checkInteger(op, "inputSize", inputSize, 1);
    this.hiddenSize = checkInteger(op, "hiddenSize", hiddenSize, 1);
    this.numLayers = checkLayerCount(op, "numLayers", settings.numLayers);
    this.bias = settings.bias;
    this.bidirectional = settings.bidirectional;
    this.batchFirst = settings.batchFirst;
    this.dropout = checkRange(op, "dropout", settings.dropout, 0, 1);
    if (this.dropout > 0 && this.numLayers === 1)
      process.emitWarning(`${op}: dropout acts between layers, so it does nothing with a numLayers of 1`);
    const projSize = checkInteger(op, "projSize", settings.projSize === undefined ? 0 : settings.projSize, 0);
    if (projSize >= hiddenSize)
      throw new RangeError(`${op}: projSize must be below the hiddenSize of ${hiddenSize}, got ${projSize}`);
    this.#kind = kind;
    this.#outputSize = projSize || hiddenSize;
    for (let layer = 0; layer < this.numLayers; layer++) {
      for (const reverse of this.#directions()) {
        for (const [key, shape] of this.#layout(layer, reverse))
          if (shape) this.registerParameter(key, zeroParameter(shape, settings));
      }
    }
    drawRecurrent(this, hiddenSize);
  }

  /** Draws every parameter again, uniformly from ±1/√hiddenSize. */
  resetParameters(): void {
    drawRecurrent(this, this.hiddenSize);
  }

  /** Whether each direction is the reverse one. */
  #directions(): boolean[] {
    return this.bidirectional ? [false, true] : [false];
  }

  /** The key of each parameter of one direction of one layer, and its shape if it is present. */
  #layout(layer: number, reverse: boolean): [key: string, shape: Shape | null][] {
    const { hiddenSize, bias } = this;
    const outputSize = this.#outputSize;
    const rows = GATE_COUNTS[this.#kind] * hiddenSize;
    const suffix = `l${layer}${reverse ? "_reverse" : ""}`;
    return [
      [`weight_ih_${suffix}`, [rows, layer === 0 ? this.inputSize : outputSize * this.#directions().length]],
      [`weight_hh_${suffix}`, [rows, outputSize]],
      [`bias_ih_${suffix}`, bias ? [rows] : null],
      [`bias_hh_${suffix}`, bias ? [rows] : null],
      [`weight_hr_${suffix}`, outputSize < hiddenSize ? [outputSize, hiddenSize] : null],
    ];
  }

  /** Runs all layers on time-major or packed data, from states of the shape [layers · directions, batch, size]. */
  #runLayers(data: Tensor, state: readonly Tensor[], batchSizes: number[] | null): [Tensor, Tensor[]] {
    const op = this.constructor.name;
    const [hiddens, cells] = state.map((part) => part.unbind());
    const lastStates: Tensor[][] = [];
    let features = data;
    for (let layer = 0; layer < this.numLayers; layer++) {
      const input = layer > 0 ? dropout(features, { p: this.dropout, training: this.training }) : features;
      const outputs = this.#directions().map((reverse) => {
        const weights = this.#layout(layer, reverse).map(
          ([key, shape]) => shape && checkShapeIs(op, key, this.getParameter(key), shape),
        ) as [Tensor, Tensor, Tensor | null, Tensor | null, Tensor | null];
        commonDType(op, input, ...weights);
        const at = lastStates.length;
        const recurrence = { kind: this.#kind, reverse, batchSizes };
        const [output, ...last] = recur([input, hiddens[at], cells?.[at] ?? null, ...weights], recurrence);
        lastStates.push(last);
        return output;
      });
      features = this.bidirectional ? cat(outputs, -1) : outputs[0];
    }
    return [features, state.map((_, part) => stack(lastStates.map((last) => last[part])))];
  }

  /** Checks the input's features, and gives the first states for a batch of the shape `batch`: [N], or []. */
  #firstState(hx: unknown, data: Tensor, batch: Shape): Tensor[] {
    const op = this.constructor.name;
    checkShapeIs(op, "the input", data, data.shape.with(-1, this.inputSize));
    const sizes = this.#kind === "lstm" ? [this.#outputSize, this.hiddenSize] : [this.hiddenSize];
    const count = this.numLayers * this.#directions().length;
    return readState(
      op,
      hx,
      sizes.map((size) => [count, ...batch, size]),
      data,
    );
  }

  #runPacked(input: PackedSequence, hx: unknown): [PackedSequence, Tensor[]] {
    const op = this.constructor.name;
    const { sortedIndices, unsortedIndices } = input;
    const data = checkRank(op, "the packed data", input.data, 2);
    const batchSizes = readBatchSizes(op, input);
    const reorder = (state: Tensor[], order: Tensor | null): Tensor[] =>
      order
        ? state.map((part) =>
            part.indexSelect(1, checkShapeIs(op, "the order of the sequences", order, [batchSizes[0]])),
          )
        : state;
    const first = reorder(this.#firstState(hx, data, [batchSizes[0]]), sortedIndices);
    const [output, last] = this.#runLayers(data, first, batchSizes);
    return [
      new PackedSequence(output, input.batchSizes, { sortedIndices, unsortedIndices }),
      reorder(last, unsortedIndices),
    ];
  }

  #runPadded(input: Tensor, hx: unknown): [Tensor, Tensor[]] {
    const op = this.constructor.name;
    const batched = checkRank(op, "the input", input, 2, 3).ndim === 3;
    const swap = (x: Tensor): Tensor => (batched && this.batchFirst ? x.transpose(0, 1) : x);
    const steps = swap(input);
    if (steps.shape[0] === 0) throw new RangeError(`${op}: an input of shape ${formatShape(input.shape)} has no steps`);
    const first = this.#firstState(hx, input, steps.shape.slice(1, -1));
    if (batched) {
      const [output, last] = this.#runLayers(steps, first, null);
      return [swap(output), last];
    }
    const [output, last] = this.#runLayers(
      steps.unsqueeze(1),
      first.map((part) => part.unsqueeze(1)),
      null,
    );
    return [output.squeeze(1), last.map((part) => part.squeeze(1))];
  }

  /** @internal */
  protected runSequence<Input extends Tensor | PackedSequence>(
    input: Input,
    options: { hx?: unknown } | undefined,
  ): [SequenceLike<Input>, Tensor[]] {
    const { hx } = readOptions(this.constructor.name, options, { hx: null });
    const results = input instanceof PackedSequence ? this.#runPacked(input, hx) : this.#runPadded(input, hx);
    return results as [SequenceLike<Input>, Tensor[]];
  }

  protected override printedOptions(): Record<string, unknown> {
    const { inputSize, hiddenSize, numLayers, bias, batchFirst, dropout, bidirectional } = this;
    return { inputSize, hiddenSize, numLayers, bias, batchFirst, dropout, bidirectional };
  }
}
