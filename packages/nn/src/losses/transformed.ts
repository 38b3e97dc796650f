// Losses that prepare the inputs of another.
import type { Tensor } from "@x/core";
import { checkTensor, defineSignature, readOptions } from "@x/core/internal";
import { checkRank } from "../checks.js";
import { Identity } from "../layers/views/shaping.js";
import { type Layer, Module } from "../module/module.js";
import { PlainModule } from "../module/plain.js";
import { type ModuleConfig, setupModule } from "../module/setup.js";
import type { Criterion } from "../module/wrappers.js";

/** The options of `TransformedLoss`. */
export interface TransformedLossOptions {
  /** What the prediction goes through. Default: the identity. */
  prediction?: Layer | ModuleConfig | null;
  /** What the target goes through. Default: the identity. */
  target?: Layer | ModuleConfig | null;
}

/** criterion(prediction(p), target(t)). */
export class TransformedLoss extends Module {
  /** @internal */
  static readonly signature = defineSignature<TransformedLoss>({
    positional: ["criterion"],
    options: ["prediction", "target"],
  });

  readonly criterion: Criterion;
  readonly prediction: Layer;
  readonly target: Layer;

  constructor(criterion: Criterion | ModuleConfig, options?: TransformedLossOptions) {
    super();
    const { prediction, target } = readOptions(new.target.name, options, { prediction: null, target: null });
    this.criterion = setupModule<Criterion>(criterion);
    this.prediction = setupModule<Layer>(prediction ?? new Identity());
    this.target = setupModule<Layer>(target ?? new Identity());
  }

  forward(prediction: Tensor, target: Tensor): Tensor {
    return this.criterion.forward(this.prediction.forward(prediction), this.target.forward(target));
  }
}

/** Flattens scores of […, classes] to [n, classes] and a target of […] to [n], and returns what `module` makes of them. */
export class MulticlassFlatten extends PlainModule {
  /** @internal */
  static override readonly signature = defineSignature<MulticlassFlatten>({ positional: ["module"] });

  readonly module: Criterion;

  constructor(module: Criterion | ModuleConfig, options?: Record<string, never>) {
    super(options);
    this.module = setupModule<Criterion>(module);
  }

  forward(prediction: Tensor, target: Tensor): Tensor {
    const op = "MulticlassFlatten";
    const scores = checkRank(op, "the prediction", prediction, 1, Infinity).unsqueeze(0).flatten({ endDim: -2 });
    return this.module.forward(scores, checkTensor(op, target, "the target").flatten());
  }
}
