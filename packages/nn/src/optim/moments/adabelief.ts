import type { Tensor } from "@x/core";
import type { OptimizerParameters } from "../optimizer.js";
import { MomentOptimizer } from "./moment-optimizer.js";
import {
  type AmsgradOptions,
  adamDirection,
  average_,
  averageSquare_,
  MOMENT_DEFAULTS,
  type MomentOptions,
  type MomentState,
} from "./moments.js";

/** The options of `AdaBelief`. */
export interface AdaBeliefOptions extends MomentOptions, AmsgradOptions {}

/** Adam that divides by the gradient's deviation from its average, rather than by its size (arXiv:2010.07468). */
export class AdaBelief extends MomentOptimizer<AdaBeliefOptions> {
  constructor(parameters: OptimizerParameters<AdaBeliefOptions>, options?: AdaBeliefOptions) {
    super(parameters, options, { ...MOMENT_DEFAULTS, amsgrad: false });
  }

  protected direction(_: Tensor, gradient: Tensor, state: MomentState, options: Required<AdaBeliefOptions>): Tensor {
    const deviation = gradient.sub(average_(state.expAvg, gradient, options.betas[0]));
    averageSquare_(state.expAvgSq, deviation, options.betas[1]).add_(options.eps);
    return adamDirection(state, options);
  }
}
