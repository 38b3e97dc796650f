import type { Tensor } from "@x/core";
import { checkChoice, checkFloating, checkInteger, defineSignature, linear, readOptions } from "@x/core/internal";
import type { Parameter } from "@x/nn";
import { crossEntropy } from "@x/nn/functional";
import { computeSparsity, type SparsityType } from "../analysis/sparsity.js";
import { checkLabels, checkRows } from "../checks.js";
import { descend } from "../step/descend.js";
import { type Normalization, normalizeRows } from "../step/rows.js";
import { Term } from "../step/term.js";
import { LOCAL_DEFAULTS, LocalLayer, type LocalLayerOptions, REBUILT_RATE } from "./local-layer.js";
import { drawWithin, newParameter } from "./weights.js";

/** The options of `MonoForwardLayer`. */
export interface MonoForwardLayerOptions extends LocalLayerOptions {
  /** Default `"rms"`. */
  normalize?: Normalization;
}

/** The defaults of `MonoForwardLayerOptions`. */
export const MONO_FORWARD_DEFAULTS = { normalize: "rms", ...LOCAL_DEFAULTS } as const;

/** A dense layer that needs no negatives: it projects its activations to class scores (Gong et al., 2025). */
export class MonoForwardLayer extends LocalLayer {
  /** @internal */
  static readonly signature = defineSignature<MonoForwardLayer>({
    positional: ["inFeatures", "outFeatures", "outputClasses", "lr"],
    options: ["activationFn", "normalize"],
    derived: () => ({ lr: REBUILT_RATE }),
  });

  readonly inFeatures: number;
  readonly outFeatures: number;
  readonly outputClasses: number;
  /** How the layer scales its input rows. */
  readonly normalize: Normalization;
  /** [outFeatures, inFeatures] */
  readonly weight: Parameter;
  /** [outFeatures] */
  readonly bias: Parameter;
  /** [outputClasses, outFeatures] */
  readonly projection: Parameter;

  constructor(
    inFeatures: number,
    outFeatures: number,
    outputClasses: number,
    lr: number,
    options?: MonoForwardLayerOptions,
  ) {
    const op = new.target.name;
    const settings = readOptions(op, options, MONO_FORWARD_DEFAULTS);
    super(settings);
    this.inFeatures = checkInteger(op, "inFeatures", inFeatures, 1);
    this.outFeatures = checkInteger(op, "outFeatures", outFeatures, 1);
    this.outputClasses = checkInteger(op, "outputClasses", outputClasses, 2);
    this.normalize = checkChoice(op, "normalize", settings.normalize, ["l2", "rms"]);
    this.weight = newParameter([outFeatures, inFeatures], settings);
    this.bias = newParameter([outFeatures], settings);
    this.projection = newParameter([outputClasses, outFeatures], settings);
    this.resetParameters();
    this.createOptimizer(lr, settings.optimizer);
  }

  /** Draws the weights and the bias again, as `Linear` does. */
  resetParameters(): void {
    drawWithin(this.inFeatures, this.weight, this.bias);
    drawWithin(this.outFeatures, this.projection);
  }

  /** The activations for [batch, inFeatures]. */
  forward(x: Tensor): Tensor {
    const normalized = normalizeRows(checkFloating("MonoForwardLayer", x), this.normalize);
    return this.activationFn.forward(linear(normalized, this.weight, this.bias));
  }

  /** Each row's score for each class, and the activations. No gradient reaches `x`. */
  goodness(x: Tensor): [goodness: Tensor, output: Tensor] {
    const output = this.forward(checkFloating("goodness", x).detach());
    return [linear(output, this.projection), output];
  }

  /** Makes one optimizer step on the cross entropy of the scores. Returns the loss and the activations before it. */
  runTrain(x: Tensor, labels: Tensor): [loss: number, output: Tensor] {
    const [loss, output] = this.startStep(x, labels);
    return [loss.item(), output];
  }

  /** @internal `runTrain`, with the loss unread. */
  startStep(x: Tensor, labels: Tensor): [loss: Tensor, output: Tensor] {
    const [rows] = checkRows("runTrain", "x", x, this.inFeatures).shape;
    checkLabels("runTrain", "labels", labels, this.outputClasses, rows);
    if (rows === 0) throw new RangeError("runTrain: the batch is empty");
    const term = new Term(this.weight, normalizeRows(x.detach(), this.normalize));
    let output = x;
    const loss = descend(this.optimizerFor("runTrain"), [term], ([product]) => {
      output = this.activationFn.forward(product.add(this.bias));
      return crossEntropy(linear(output, this.projection), labels);
    });
    term.release();
    return [loss, output.detach()];
  }

  /** How sparse the weight is. */
  sparsity(type: SparsityType): number {
    return computeSparsity(this.weight, type);
  }

  protected override printedOptions(): Record<string, unknown> {
    const { inFeatures, outFeatures, outputClasses, normalize } = this;
    return { inFeatures, outFeatures, outputClasses, normalize };
  }
}
