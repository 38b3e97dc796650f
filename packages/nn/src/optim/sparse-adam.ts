import type { Tensor } from "@x/core";
import { adamStepOp, apply, type GradientRows, gradientRowsOf } from "@x/core/internal";
import type { AdamOptions, AdamState } from "./adam.js";
import { checkMomentOptions } from "./moments/moments.js";
import { Optimizer, type OptimizerParameters } from "./optimizer.js";

/** The options of `SparseAdam`, with the defaults of `Adam`. */
export type SparseAdamOptions = Pick<AdamOptions, "lr" | "betas" | "eps" | "maximize">;

const DEFAULTS: Required<SparseAdamOptions> = { lr: 1e-3, betas: [0.9, 0.999], eps: 1e-8, maximize: false };

/**
 * Adam for the table of an `Embedding` with `sparse: true`. A step changes only the rows that were looked up, and their
 * averages. Of a dense gradient, it takes the rows that are not all zero.
 */
export class SparseAdam extends Optimizer<SparseAdamOptions, AdamState> {
  constructor(parameters: OptimizerParameters<SparseAdamOptions>, options?: SparseAdamOptions) {
    super(parameters, options, DEFAULTS);
  }

  protected override checkOptions(op: string, options: Required<SparseAdamOptions>): void {
    checkMomentOptions(op, { ...options, weightDecay: 0 });
  }

  protected override stateNames(): readonly string[] {
    return ["expAvg", "expAvgSq"];
  }

  /** @internal */
  protected override rowsToUpdate(parameter: Tensor): GradientRows | null {
    const rows = gradientRowsOf(parameter);
    if (rows || parameter.grad === null || parameter.ndim === 0) return rows;
    const indices = parameter.grad.ne(0).unsqueeze(-1).flatten(1).any(1).nonzero().flatten();
    return { indices, values: parameter.grad.indexSelect(0, indices) };
  }

  protected update(parameter: Tensor, grad: Tensor, state: AdamState, options: Required<SparseAdamOptions>): void {
    // Unlike Adam, it adds eps before it corrects the bias of the average square.
    const eps = options.eps / Math.sqrt(1 - options.betas[1] ** state.step);
    const settings = { ...options, eps, step: state.step, weightDecay: 0, decoupledWeightDecay: false };
    apply(adamStepOp, [parameter, grad, state.expAvg, state.expAvgSq, null], settings);
  }
}
