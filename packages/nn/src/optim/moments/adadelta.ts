import type { Tensor } from "@x/core";
import { checkRange, descentGradient, withTemporaries } from "@x/core/internal";
import type { DescentOptions } from "../descent-options.js";
import { Optimizer, type OptimizerParameters, type ParameterState } from "../optimizer.js";
import { averageSquare_ } from "./moments.js";

/** The options of `Adadelta`. `lr` defaults to 1 and `weightDecay` to 0. */
export interface AdadeltaOptions extends DescentOptions {
  /** The decay of both averages. Default 0.9. */
  rho?: number;
  /** Added under both roots. Default 1e-6. */
  eps?: number;
}

/** What `Adadelta` remembers of a parameter. */
export interface AdadeltaState extends ParameterState {
  /** The moving average of the gradient's square. */
  squareAvg: Tensor;
  /** The moving average of the step's square. */
  accDelta: Tensor;
}

/** Scales each gradient by the size of the recent steps over that of the recent gradients (arXiv:1212.5701). */
export class Adadelta extends Optimizer<AdadeltaOptions, AdadeltaState> {
  constructor(parameters: OptimizerParameters<AdadeltaOptions>, options?: AdadeltaOptions) {
    super(parameters, options, { lr: 1, rho: 0.9, eps: 1e-6, weightDecay: 0, maximize: false });
  }

  protected override checkOptions(op: string, { rho, eps, weightDecay }: Required<AdadeltaOptions>): void {
    checkRange(op, "rho", rho, 0, 1);
    checkRange(op, "eps", eps, 0);
    checkRange(op, "weightDecay", weightDecay, 0);
  }

  protected override stateNames(): readonly string[] {
    return ["squareAvg", "accDelta"];
  }

  protected update(parameter: Tensor, grad: Tensor, state: AdadeltaState, options: Required<AdadeltaOptions>): void {
    const { lr, rho, eps, weightDecay, maximize } = options;
    withTemporaries(() => {
      const gradient = descentGradient(parameter, grad, maximize, weightDecay);
      const size = averageSquare_(state.squareAvg, gradient, rho).add(eps).sqrt();
      const delta = state.accDelta.add(eps).sqrt().div_(size).mul_(gradient);
      averageSquare_(state.accDelta, delta, rho);
      parameter.sub_(delta, { alpha: lr });
    });
  }
}
