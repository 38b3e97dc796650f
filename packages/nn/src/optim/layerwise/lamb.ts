import type { Tensor } from "@x/core";
import { type Decay, MomentOptimizer } from "../moments/moment-optimizer.js";
import {
  adamDirection,
  MOMENT_DEFAULTS,
  type MomentOptions,
  type MomentState,
  rectification,
  unbiased,
  updateMoments,
} from "../moments/moments.js";
import type { OptimizerParameters } from "../optimizer.js";
import { checkScaleClip, type ScaleClip, trustRatio } from "./trust.js";

/** The options of `LAMB`. */
export interface LAMBOptions extends MomentOptions {
  /** The limits on the norm that a parameter counts as having. Default [0, 10]. */
  scaleClip?: ScaleClip;
}

/** The options of `RaLars`. */
export interface RaLarsOptions extends LAMBOptions {
  /** Takes Adam's direction in the first steps too, rather than plain momentum. Default false. */
  forceAdaptiveMomentum?: boolean;
}

const DEFAULTS: Required<LAMBOptions> = { ...MOMENT_DEFAULTS, scaleClip: [0, 10] };

/** Adds the decay to an adaptive direction, and scales the sum to the parameter's norm. */
abstract class LayerwiseAdaptive<Options extends LAMBOptions> extends MomentOptimizer<Options> {
  /** A new tensor with the direction that the updated averages give. */
  protected abstract adapt(state: MomentState, options: Required<Options>): Tensor;

  protected override checkOptions(op: string, options: Required<Options>): void {
    super.checkOptions(op, options);
    checkScaleClip(op, options.scaleClip as ScaleClip);
  }

  protected override decay(): Decay {
    return "own";
  }

  protected direction(parameter: Tensor, gradient: Tensor, state: MomentState, options: Required<Options>): Tensor {
    const shared = options as Required<LAMBOptions>;
    updateMoments(state, gradient, shared);
    const direction = this.adapt(state, options).add_(parameter, { alpha: shared.weightDecay });
    return direction.mul_(trustRatio(parameter.norm(), direction.norm(), shared.scaleClip));
  }
}

/** AdamW whose step for each parameter is in proportion to that parameter's norm (arXiv:1904.00962). */
export class LAMB extends LayerwiseAdaptive<LAMBOptions> {
  constructor(parameters: OptimizerParameters<LAMBOptions>, options?: LAMBOptions) {
    super(parameters, options, DEFAULTS);
  }

  protected adapt(state: MomentState, options: Required<LAMBOptions>): Tensor {
    return adamDirection(state, options);
  }
}

/** RAdam whose step for each parameter is in proportion to that parameter's norm, as in `LARS`. */
export class RaLars extends LayerwiseAdaptive<RaLarsOptions> {
  constructor(parameters: OptimizerParameters<RaLarsOptions>, options?: RaLarsOptions) {
    super(parameters, options, { ...DEFAULTS, forceAdaptiveMomentum: false });
  }

  protected adapt(state: MomentState, options: Required<RaLarsOptions>): Tensor {
    const { betas, forceAdaptiveMomentum } = options;
    const factor = rectification(betas[1], state.step, 4);
    if (factor !== null) return adamDirection(state, options).mul_(factor);
    return forceAdaptiveMomentum ? adamDirection(state, options) : unbiased(state.expAvg, betas[0], state.step);
  }
}
