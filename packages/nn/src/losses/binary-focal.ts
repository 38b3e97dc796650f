import type { Tensor } from "@x/core";
import { checkRange, checkTensor, defineSignature, readOptions } from "@x/core/internal";
import { checkShapeIs } from "../checks.js";
import { focus } from "../functional/loss/focal.js";
import { checkReduction, type Reduction, type ReductionOptions, reduceLoss } from "../functional/loss/reduction.js";
import { Module } from "../module/module.js";
import { type ModuleConfig, setupModule } from "../module/setup.js";
import type { Criterion } from "../module/wrappers.js";
import { BCELoss, BCEWithLogitsLoss } from "./standard.js";

/** The options of `BinaryFocalLoss`. */
export interface BinaryFocalLossOptions extends ReductionOptions {
  /** The weight α of positive targets; negative ones get 1 − α. Default 0.5. */
  alpha?: number;
  /** How strongly easy examples are played down. Default 2. */
  gamma?: number;
}

const DEFAULTS = { alpha: 0.5, gamma: 2, reduction: "mean" } as const;

/**
 * (αt + (1 − α)(1 − t)) · (1 − e^−ℓ)^γ · ℓ, where ℓ is an unreduced binary cross entropy of the prediction and t.
 *
 * From "Focal Loss for Dense Object Detection" (arXiv:1708.02002).
 */
export class BinaryFocalLoss extends Module {
  /** @internal */
  static readonly signature = defineSignature<BinaryFocalLoss>({
    positional: ["loss"],
    options: ["alpha", "gamma", "reduction"],
  });

  readonly loss: Criterion;
  readonly alpha: number;
  readonly gamma: number;
  readonly reduction: Reduction;

  constructor(loss: Criterion | ModuleConfig, options?: BinaryFocalLossOptions) {
    super();
    const op = new.target.name;
    const { alpha, gamma, reduction } = readOptions(op, options, DEFAULTS);
    this.loss = setupModule<Criterion>(loss);
    this.alpha = checkRange(op, "alpha", alpha, 0, 1);
    this.gamma = checkRange(op, "gamma", gamma, 0);
    this.reduction = checkReduction(op, reduction);
  }

  forward(prediction: Tensor, target: Tensor): Tensor {
    const [op, { alpha }] = ["BinaryFocalLoss", this];
    const { shape } = checkTensor(op, target, "the target");
    const loss = checkShapeIs(op, "the unreduced loss", this.loss.forward(prediction, target), shape);
    const weights = target
      .to(loss.dtype)
      .mul(2 * alpha - 1)
      .add(1 - alpha);
    return reduceLoss(op, focus(loss, this.gamma).mul(weights), this.reduction);
  }

  protected override printedOptions(): Record<string, unknown> {
    return { alpha: this.alpha, gamma: this.gamma, reduction: this.reduction };
  }
}

/** Builds a `BinaryFocalLoss` for probabilities, or with `logits` for scores before the sigmoid. */
export function binaryFocalLoss(options?: BinaryFocalLossOptions & { logits?: boolean }): BinaryFocalLoss {
  const { logits, ...settings } = readOptions("binaryFocalLoss", options, { ...DEFAULTS, logits: false });
  return new BinaryFocalLoss(new (logits ? BCEWithLogitsLoss : BCELoss)({ reduction: "none" }), settings);
}
