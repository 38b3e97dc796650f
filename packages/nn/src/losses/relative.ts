import type { Tensor } from "@x/core";
import { checkRange, defineSignature, readOptions } from "@x/core/internal";
import { checkReduction, type Reduction } from "../functional/loss/reduction.js";
import { RELATIVE_DEFAULTS, type RelativeLossOptions, relativeLoss } from "../functional/loss/relative.js";
import { Module } from "../module/module.js";
import { type ModuleConfig, setupModule } from "../module/setup.js";
import type { Criterion } from "../module/wrappers.js";
import { type BaseRelativeIndicator, ClassicalRelativeIndicator } from "./indicators.js";
import { MSELoss, SmoothL1Loss } from "./standard.js";

/** The options of `RelativeLoss` and its subclasses. */
export interface RelativeCriterionOptions extends RelativeLossOptions {
  /** What to divide by. Default: `ClassicalRelativeIndicator`, the size of the target. */
  indicator?: BaseRelativeIndicator | ModuleConfig | null;
}

/** criterion(p, t) / max(indicator(p, t), eps), for a criterion with the reduction `"none"`. */
export class RelativeLoss extends Module {
  /** @internal */
  static readonly signature = defineSignature<RelativeLoss>({
    positional: ["criterion"],
    options: ["indicator", "eps", "reduction"],
  });

  readonly criterion: Criterion;
  readonly indicator: BaseRelativeIndicator;
  readonly eps: number;
  readonly reduction: Reduction;

  constructor(criterion: Criterion | ModuleConfig, options?: RelativeCriterionOptions) {
    super();
    const op = new.target.name;
    const { indicator, eps, reduction } = readOptions(op, options, { indicator: null, ...RELATIVE_DEFAULTS });
    this.criterion = setupModule<Criterion>(criterion);
    this.indicator = setupModule<BaseRelativeIndicator>(indicator ?? new ClassicalRelativeIndicator());
    this.eps = checkRange(op, "eps", eps, 0);
    this.reduction = checkReduction(op, reduction);
  }

  forward(prediction: Tensor, target: Tensor): Tensor {
    const loss = this.criterion.forward(prediction, target);
    return relativeLoss(loss, this.indicator.forward(prediction, target), { eps: this.eps, reduction: this.reduction });
  }

  protected override printedOptions(): Record<string, unknown> {
    return { eps: this.eps, reduction: this.reduction };
  }
}

/** (p − t)² / max(indicator(p, t), eps). */
export class RelativeMSELoss extends RelativeLoss {
  /** @internal */
  static override readonly signature = defineSignature<RelativeMSELoss>({ options: ["indicator", "eps", "reduction"] });

  constructor(options?: RelativeCriterionOptions) {
    super(new MSELoss({ reduction: "none" }), options);
  }
}

/** The smooth L1 loss with β = 1, divided by max(indicator(p, t), eps). */
export class RelativeSmoothL1Loss extends RelativeLoss {
  /** @internal */
  static override readonly signature = defineSignature<RelativeSmoothL1Loss>({
    options: ["indicator", "eps", "reduction"],
  });

  constructor(options?: RelativeCriterionOptions) {
    super(new SmoothL1Loss({ reduction: "none" }), options);
  }
}
