import type { Tensor } from "@x/core";
import { descentGradient, withTemporaries } from "@x/core/internal";
import { Optimizer, type OptimizerParameters } from "../optimizer.js";
import { checkSgdOptions, SGD_DEFAULTS, type SGDOptions, type SGDState, sgdStateNames, sgdStep } from "../sgd.js";
import { checkScaleClip, type ScaleClip, trustRatio } from "./trust.js";

/** The options of `LARS`. */
export interface LARSOptions extends SGDOptions {
  /** The limits on the norm that a parameter counts as having. Default null. */
  scaleClip?: ScaleClip;
}

/** SGD that scales each parameter's gradient to that parameter's norm, before the momentum (arXiv:1708.03888). */
export class LARS extends Optimizer<LARSOptions, SGDState> {
  constructor(parameters: OptimizerParameters<LARSOptions>, options?: LARSOptions) {
    super(parameters, options, { ...SGD_DEFAULTS, scaleClip: null });
  }

  protected override checkOptions(op: string, options: Required<LARSOptions>): void {
    checkSgdOptions(op, options);
    checkScaleClip(op, options.scaleClip);
  }

  protected override stateNames(options: Required<LARSOptions>): readonly string[] {
    return sgdStateNames(options);
  }

  protected update(parameter: Tensor, grad: Tensor, state: SGDState, options: Required<LARSOptions>): void {
    const { lr, weightDecay, maximize, scaleClip } = options;
    withTemporaries(() => {
      const length = parameter.norm();
      const rate = trustRatio(length, grad.norm().add(length, { alpha: weightDecay }), scaleClip).mul_(lr);
      const scaled = descentGradient(parameter, grad, maximize, weightDecay).mul(rate);
      sgdStep(parameter, scaled, state, { ...options, lr: 1, weightDecay: 0, maximize: false });
    });
  }
}
