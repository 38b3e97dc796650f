import { cat, type Tensor } from "@x/core";
import { checkFinite, checkInteger, defineSignature, describe, linear, readOptions } from "@x/core/internal";
import type { Parameter } from "@x/nn";
import { computeSparsity, type SparsityType } from "../analysis/sparsity.js";
import { checkRows } from "../checks.js";
import { normalizeRows } from "../step/rows.js";
import { Term } from "../step/term.js";
import {
  type Drive,
  GOODNESS_DEFAULTS,
  GoodnessLayer,
  type GoodnessLayerOptions,
  type GoodnessOptions,
} from "./goodness-layer.js";
import { REBUILT_RATE } from "./local-layer.js";
import { drawWithin, newParameter } from "./weights.js";

/** The options of `FFRecurrentLayer`. */
export interface FFRecurrentLayerOptions extends GoodnessLayerOptions {
  /** The share of the new activation in the next state; the rest is the old state. Default 0.7. */
  beta?: number;
}

/** What a recurrent layer reads in one frame: the state below it, its own, and the state above it. */
export type RecurrentInputs = readonly [below: Tensor, own: Tensor, above: Tensor];

/** The defaults of `FFRecurrentLayerOptions`. */
export const RECURRENT_DEFAULTS = { beta: 0.7, ...GOODNESS_DEFAULTS } as const;

/** A Forward-Forward layer that hears from the layers below and above it, and keeps part of its own state. */
export class FFRecurrentLayer extends GoodnessLayer {
  /** @internal */
  static readonly signature = defineSignature<FFRecurrentLayer>({
    positional: ["fwFeatures", "rcFeatures", "bwFeatures", "lossThreshold", "lr"],
    options: ["activationFn", "maximize", "loss", "normalize", "beta"],
    derived: () => ({ lr: REBUILT_RATE }),
  });

  readonly fwFeatures: number;
  readonly rcFeatures: number;
  readonly bwFeatures: number;
  /** The share of the new activation in the next state. */
  readonly beta: number;
  /** The weight from below: [rcFeatures, fwFeatures] */
  readonly fw: Parameter;
  /** The weight from above: [rcFeatures, bwFeatures] */
  readonly bw: Parameter;
  /** The bias: [rcFeatures] */
  readonly fb: Parameter;

  constructor(
    fwFeatures: number,
    rcFeatures: number,
    bwFeatures: number,
    lossThreshold: number,
    lr: number,
    options?: FFRecurrentLayerOptions,
  ) {
    const op = new.target.name;
    const settings = readOptions(op, options, RECURRENT_DEFAULTS);
    super(lossThreshold, settings);
    this.fwFeatures = checkInteger(op, "fwFeatures", fwFeatures, 1);
    this.rcFeatures = checkInteger(op, "rcFeatures", rcFeatures, 1);
    this.bwFeatures = checkInteger(op, "bwFeatures", bwFeatures, 1);
    this.beta = checkFinite(op, "beta", settings.beta, 0, 1);
    this.fw = newParameter([rcFeatures, fwFeatures], settings);
    this.bw = newParameter([rcFeatures, bwFeatures], settings);
    this.fb = newParameter([rcFeatures], settings);
    this.resetParameters();
    this.createOptimizer(lr, settings.optimizer);
  }

  /** Draws the weights and the bias again, uniformly from ±1/√rcFeatures. */
  resetParameters(): void {
    drawWithin(this.rcFeatures, this.fw, this.bw, this.fb);
  }

  #check(op: string, inputs: RecurrentInputs): RecurrentInputs {
    if (!Array.isArray(inputs) || inputs.length !== 3) {
      throw new TypeError(`${op}: expected [below, own, above], got ${describe(inputs)}`);
    }
    const [rows] = checkRows(op, "below", inputs[0], this.fwFeatures).shape;
    checkRows(op, "own", inputs[1], this.rcFeatures, rows);
    checkRows(op, "above", inputs[2], this.bwFeatures, rows);
    return inputs;
  }

  /** The next state. Gradients flow to the inputs as through any other layer. */
  forward(below: Tensor, own: Tensor, above: Tensor): Tensor {
    this.#check("FFRecurrentLayer", [below, own, above]);
    const upward = linear(normalizeRows(below, this.normalize), this.fw, this.fb);
    const downward = linear(normalizeRows(above, this.normalize), this.bw);
    const activation = this.activationFn.forward(upward.add(downward));
    return activation.mul(this.beta).add(own, { alpha: 1 - this.beta });
  }

  /** The goodness of each row, and the next state. No gradient reaches the inputs. */
  goodness(below: Tensor, own: Tensor, above: Tensor, options?: GoodnessOptions): [goodness: Tensor, output: Tensor] {
    this.#check("goodness", [below, own, above]);
    return this.withGoodness(this.forward(below.detach(), own.detach(), above.detach()), options);
  }

  /** Makes one optimizer step on a positive and a negative batch, and returns the loss before it. */
  runTrain(positive: RecurrentInputs, negative: RecurrentInputs): number {
    const batches = [this.#check("runTrain", positive), this.#check("runTrain", negative)];
    const [below, own, above] = [0, 1, 2].map((part) => cat(batches.map((batch) => batch[part].detach())));
    const terms = [
      new Term(this.fw, normalizeRows(below, this.normalize)),
      new Term(this.bw, normalizeRows(above, this.normalize)),
    ];
    return this.learn(this.drive(terms, own), positive[0].shape[0]).item();
  }

  /** How sparse each weight is, and both together. */
  sparsity(type: SparsityType): Record<"fw" | "bw" | "fw+bw", number> {
    return {
      fw: computeSparsity(this.fw, type),
      bw: computeSparsity(this.bw, type),
      "fw+bw": computeSparsity(cat([this.fw.detach(), this.bw.detach()], 1), type),
    };
  }

  /** @internal One frame's inputs. A state that is still zero has no term, and `previous` is null for it. */
  drive(terms: readonly Term[], previous: Tensor | null): Drive {
    const rows = Math.max(previous?.shape[0] ?? 0, ...terms.map(({ inputs }) => inputs.shape[0]));
    return { terms, rows, bias: this.fb, beta: this.beta, previous };
  }

  protected override printedOptions(): Record<string, unknown> {
    const { fwFeatures, rcFeatures, bwFeatures, beta } = this;
    return { fwFeatures, rcFeatures, bwFeatures, beta, ...super.printedOptions() };
  }
}
