import type { Tensor } from "@x/core";
import type { OptimizerParameters } from "../optimizer.js";
import { type DecouplingOptions, MomentOptimizer } from "./moment-optimizer.js";
import {
  MOMENT_DEFAULTS,
  type MomentOptions,
  type MomentState,
  rectification,
  unbiased,
  updateMoments,
} from "./moments.js";

/** The options of `RAdam`. */
export interface RAdamOptions extends MomentOptions, DecouplingOptions {}

/** Adam that warms itself up: it adapts its steps only as far as the squares so far allow (arXiv:1908.03265). */
export class RAdam extends MomentOptimizer<RAdamOptions> {
  constructor(parameters: OptimizerParameters<RAdamOptions>, options?: RAdamOptions) {
    super(parameters, options, { ...MOMENT_DEFAULTS, decoupledWeightDecay: false });
  }

  protected direction(_: Tensor, gradient: Tensor, state: MomentState, options: Required<RAdamOptions>): Tensor {
    const { betas, eps } = options;
    updateMoments(state, gradient, options);
    const mean = unbiased(state.expAvg, betas[0], state.step);
    const factor = rectification(betas[1], state.step, 5);
    if (factor === null) return mean;
    // Unlike in Adam, ε is added before the bias is corrected.
    return mean.mul_(factor * Math.sqrt(1 - betas[1] ** state.step)).div_(state.expAvgSq.sqrt().add_(eps));
  }
}
