import { cat, type Tensor } from "@x/core";
import { checkFloating, checkInteger, defineSignature, linear, readOptions } from "@x/core/internal";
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

/** The options of `FFLinear`. */
export interface FFLinearOptions extends GoodnessLayerOptions {
  /** Whether to learn a bias. Default true. */
  bias?: boolean;
}

/** A dense Forward-Forward layer: activation(normalised input · weightᵀ + bias). */
export class FFLinear extends GoodnessLayer {
  /** @internal */
  static readonly signature = defineSignature<FFLinear>({
    positional: ["inFeatures", "outFeatures", "lossThreshold", "lr"],
    options: ["activationFn", "maximize", "loss", "normalize"],
    derived: ({ bias }) => ({ lr: REBUILT_RATE, bias: bias !== null }),
  });

  readonly inFeatures: number;
  readonly outFeatures: number;
  /** [outFeatures, inFeatures] */
  readonly weight: Parameter;
  /** [outFeatures] */
  readonly bias: Parameter | null;

  constructor(inFeatures: number, outFeatures: number, lossThreshold: number, lr: number, options?: FFLinearOptions) {
    const op = new.target.name;
    const settings = readOptions(op, options, { bias: true, ...GOODNESS_DEFAULTS });
    super(lossThreshold, settings);
    this.inFeatures = checkInteger(op, "inFeatures", inFeatures, 1);
    this.outFeatures = checkInteger(op, "outFeatures", outFeatures, 1);
    this.weight = newParameter([outFeatures, inFeatures], settings);
    this.bias = settings.bias ? newParameter([outFeatures], settings) : null;
    this.resetParameters();
    this.createOptimizer(lr, settings.optimizer);
  }

  /** Draws the weight and the bias again, as `Linear` does. */
  resetParameters(): void {
    drawWithin(this.inFeatures, this.weight, this.bias);
  }

  /** The activations for [batch, inFeatures]. Gradients flow to `x` as through any other layer. */
  forward(x: Tensor): Tensor {
    const normalized = normalizeRows(checkFloating("FFLinear", x), this.normalize);
    return this.activationFn.forward(linear(normalized, this.weight, this.bias));
  }

  /** The goodness of each row, and the activations. No gradient reaches `x`. */
  goodness(x: Tensor, options?: GoodnessOptions): [goodness: Tensor, output: Tensor] {
    return this.withGoodness(this.forward(checkFloating("goodness", x).detach()), options);
  }

  /** Makes one optimizer step on a positive and a negative batch, and returns the loss before it. */
  runTrain(xPos: Tensor, xNeg: Tensor): number {
    checkRows("runTrain", "xPos", xPos, this.inFeatures);
    checkRows("runTrain", "xNeg", xNeg, this.inFeatures);
    const rows = normalizeRows(cat([xPos.detach(), xNeg.detach()]), this.normalize);
    return this.learn(this.drive(rows), xPos.shape[0]).item();
  }

  /** How sparse the weight is. */
  sparsity(type: SparsityType): number {
    return computeSparsity(this.weight, type);
  }

  /** @internal Normalised rows, whole or as leading and trailing columns, of which the leading may be shared. */
  drive(leading: Tensor, trailing?: Tensor): Drive {
    const terms = [new Term(this.weight, leading)];
    if (trailing) terms.push(new Term(this.weight, trailing, leading.shape[1]));
    return { terms, rows: (trailing ?? leading).shape[0], bias: this.bias, beta: 1, previous: null };
  }

  protected override printedOptions(): Record<string, unknown> {
    const { inFeatures, outFeatures } = this;
    return { inFeatures, outFeatures, bias: this.bias !== null, ...super.printedOptions() };
  }
}
