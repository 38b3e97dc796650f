import type { Tensor } from "@x/core";
import { checkPositive } from "@x/core/internal";
import type { OptimizerParameters } from "../optimizer.js";
import { MomentOptimizer } from "./moment-optimizer.js";
import {
  type AmsgradOptions,
  adamDirection,
  averageSquare_,
  MOMENT_DEFAULTS,
  type MomentOptions,
  type MomentState,
} from "./moments.js";

/** The options of `TAdam`. */
export interface TAdamOptions extends MomentOptions, AmsgradOptions {
  /** The degrees of freedom; with fewer, outliers count for less. Default null, for each parameter's size. */
  dof?: number | null;
}

/** What `TAdam` remembers of a parameter. */
export interface TAdamState extends MomentState {
  /** The decayed sum of the weights that gradients have had in the average, as one element. */
  weightSum: Tensor;
}

/** Adam that averages gradients as draws from Student's t, so that outliers weigh little (arXiv:2003.00179). */
export class TAdam extends MomentOptimizer<TAdamOptions, TAdamState> {
  constructor(parameters: OptimizerParameters<TAdamOptions>, options?: TAdamOptions) {
    super(parameters, options, { ...MOMENT_DEFAULTS, amsgrad: false, dof: null });
  }

  protected override checkOptions(op: string, options: Required<TAdamOptions>): void {
    super.checkOptions(op, options);
    // The decay of the sum of weights divides by it.
    checkPositive(op, "the first of the betas", options.betas[0]);
    if (options.dof !== null) checkPositive(op, "dof", options.dof);
  }

  protected override scalarStateNames(): readonly string[] {
    return ["weightSum"];
  }

  protected direction(_: Tensor, gradient: Tensor, state: TAdamState, options: Required<TAdamOptions>): Tensor {
    const { betas, eps, dof } = options;
    const { expAvg, expAvgSq, weightSum } = state;
    const size = gradient.numel();
    const freedom = dof ?? size;
    if (state.step === 1) weightSum.fill_(betas[0] / (1 - betas[0]));
    const deviation = gradient.sub(expAvg);
    const distance = deviation.square().div_(expAvgSq.add(eps)).sum();
    // (ν + size) / (ν + distance), in a form that also holds for an infinite ν.
    const ratio = distance.div_(freedom).add_(1).reciprocal();
    const weight = ratio.mul_(1 + size / freedom);
    expAvg.addcmul_(deviation, weight.div(weightSum.add(weight)));
    weightSum.mul_((2 * betas[0] - 1) / betas[0]).add_(weight);
    averageSquare_(expAvgSq, gradient, betas[1]);
    return adamDirection(state, options);
  }
}
