import type { Tensor } from "@x/core";
import { checkRange } from "@x/core/internal";
import type { OptimizerParameters } from "../optimizer.js";
import { type Decay, MomentOptimizer } from "./moment-optimizer.js";
import {
  average_,
  checkMomentOptions,
  denominator,
  MOMENT_DEFAULTS,
  type MomentOptions,
  type MomentState,
  unbiased,
  updateMoments,
} from "./moments.js";

/** The options of `AdEMAMix`. */
export interface AdEMAMixOptions extends MomentOptions<readonly [number, number, number]> {
  /** The decay of the fast average, of the average square, and of the slow average. Default [0.9, 0.999, 0.9999]. */
  betas?: readonly [number, number, number];
  /** The weight of the slow average. Default 5. */
  alpha?: number;
}

/** What `AdEMAMix` remembers of a parameter. */
export interface AdEMAMixState extends MomentState {
  /** The slow moving average of the gradient. */
  expAvgSlow: Tensor;
}

/** AdamW with a second, much slower average of the gradient (arXiv:2409.03137). */
export class AdEMAMix extends MomentOptimizer<AdEMAMixOptions, AdEMAMixState> {
  constructor(parameters: OptimizerParameters<AdEMAMixOptions>, options?: AdEMAMixOptions) {
    super(parameters, options, { ...MOMENT_DEFAULTS, betas: [0.9, 0.999, 0.9999], alpha: 5 });
  }

  protected override checkOptions(op: string, options: Required<AdEMAMixOptions>): void {
    checkMomentOptions(op, options, 3);
    checkRange(op, "alpha", options.alpha, 0);
  }

  protected override stateNames(options: Required<AdEMAMixOptions>): readonly string[] {
    return [...super.stateNames(options), "expAvgSlow"];
  }

  protected override decay(): Decay {
    return "weights";
  }

  protected direction(_: Tensor, gradient: Tensor, state: AdEMAMixState, options: Required<AdEMAMixOptions>): Tensor {
    const { betas, alpha } = options;
    updateMoments(state, gradient, options);
    const slow = average_(state.expAvgSlow, gradient, betas[2]);
    return unbiased(state.expAvg, betas[0], state.step).add_(slow, { alpha }).div_(denominator(state, options));
  }
}
