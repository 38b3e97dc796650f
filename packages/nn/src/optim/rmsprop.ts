import type { Tensor } from "@x/core";
import { checkRange, descentGradient, withTemporaries } from "@x/core/internal";
import type { DescentOptions } from "./descent-options.js";
import { Optimizer, type OptimizerParameters, type ParameterState } from "./optimizer.js";

/** The options of `RMSprop`. `lr` defaults to 0.01 and `weightDecay` to 0. */
export interface RMSpropOptions extends DescentOptions {
  /** The decay of the average square. Default 0.99. */
  alpha?: number;
  /** Added to the denominator. Default 1e-8. */
  eps?: number;
  /** Default 0. */
  momentum?: number;
  /** Divides by the gradient's deviation rather than its root mean square. Default false. */
  centered?: boolean;
}

/** What `RMSprop` remembers of a parameter. */
export interface RMSpropState extends ParameterState {
  /** The moving average of the gradient's square. */
  squareAvg: Tensor;
  /** Present with momentum. */
  momentumBuffer?: Tensor;
  /** The moving average of the gradient. Present if centered. */
  gradAvg?: Tensor;
}

const DEFAULTS = { lr: 0.01, alpha: 0.99, eps: 1e-8, weightDecay: 0, momentum: 0, centered: false, maximize: false };

/** Divides each gradient by a moving average of its size. */
export class RMSprop extends Optimizer<RMSpropOptions, RMSpropState> {
  constructor(parameters: OptimizerParameters<RMSpropOptions>, options?: RMSpropOptions) {
    super(parameters, options, DEFAULTS);
  }

  protected override checkOptions(op: string, options: Required<RMSpropOptions>): void {
    for (const name of ["alpha", "eps", "weightDecay", "momentum"] as const) checkRange(op, name, options[name], 0);
  }

  protected override stateNames({ momentum, centered }: Required<RMSpropOptions>): readonly string[] {
    return ["squareAvg", ...(momentum > 0 ? ["momentumBuffer"] : []), ...(centered ? ["gradAvg"] : [])];
  }

  protected update(parameter: Tensor, grad: Tensor, state: RMSpropState, options: Required<RMSpropOptions>): void {
    const { lr, alpha, eps, weightDecay, momentum, centered, maximize } = options;
    withTemporaries(() => {
      const gradient = descentGradient(parameter, grad, maximize, weightDecay);
      const square = state.squareAvg.mul_(alpha).addcmul_(gradient, gradient, { value: 1 - alpha });
      const mean = centered ? state.gradAvg?.lerp_(gradient, 1 - alpha) : undefined;
      const size = (mean ? square.addcmul(mean, mean, { value: -1 }) : square).sqrt().add_(eps);
      const velocity = momentum > 0 ? state.momentumBuffer : undefined;
      if (velocity) parameter.sub_(velocity.mul_(momentum).addcdiv_(gradient, size), { alpha: lr });
      else parameter.addcdiv_(gradient, size, { value: -lr });
    });
  }
}
