import type { Tensor } from "@x/core";
import { checkRange } from "@x/core/internal";
import type { OptimizerParameters } from "../optimizer.js";
import { type DecouplingOptions, MomentOptimizer } from "./moment-optimizer.js";
import { denominator, MOMENT_DEFAULTS, type MomentOptions, type MomentState, updateMoments } from "./moments.js";

/** The options of `NAdam`. `lr` defaults to 0.002. */
export interface NAdamOptions extends MomentOptions, DecouplingOptions {
  /** How fast the momentum rises from half of the first beta to all of it. Default 0.004. */
  momentumDecay?: number;
}

/** What `NAdam` remembers of a parameter. */
export interface NAdamState extends MomentState {
  /** The product of the momenta so far, as one element. */
  muProduct: Tensor;
}

/** Adam with Nesterov momentum (Dozat, 2016). */
export class NAdam extends MomentOptimizer<NAdamOptions, NAdamState> {
  constructor(parameters: OptimizerParameters<NAdamOptions>, options?: NAdamOptions) {
    super(parameters, options, { ...MOMENT_DEFAULTS, lr: 2e-3, momentumDecay: 4e-3, decoupledWeightDecay: false });
  }

  protected override checkOptions(op: string, options: Required<NAdamOptions>): void {
    super.checkOptions(op, options);
    checkRange(op, "momentumDecay", options.momentumDecay, 0);
  }

  protected override scalarStateNames(): readonly string[] {
    return ["muProduct"];
  }

  protected direction(_: Tensor, gradient: Tensor, state: NAdamState, options: Required<NAdamOptions>): Tensor {
    const momentumAt = (step: number): number => options.betas[0] * (1 - 0.96 ** (step * options.momentumDecay) / 2);
    const present = momentumAt(state.step);
    const next = momentumAt(state.step + 1);
    if (state.step === 1) state.muProduct.fill_(1);
    const product = state.muProduct.mul_(present);
    updateMoments(state, gradient, options);
    const ofAverage = product.mul(-next).add_(1).reciprocal().mul_(next);
    const ofGradient = product.neg().add_(1).reciprocal();
    const blend = state.expAvg.mul(ofAverage).addcmul_(gradient, ofGradient, { value: 1 - present });
    return blend.div_(denominator(state, options));
  }
}
