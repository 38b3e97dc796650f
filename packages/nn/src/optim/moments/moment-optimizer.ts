import type { Tensor } from "@x/core";
import { descentGradient, withTemporaries } from "@x/core/internal";
import { Optimizer } from "../optimizer.js";
import {
  checkMomentOptions,
  type MomentOptions,
  type MomentSettings,
  type MomentState,
  momentNames,
} from "./moments.js";

/** How weight decay acts: on the gradient, on the weights as in `AdamW`, or where the optimizer itself applies it. */
export type Decay = "gradient" | "weights" | "own";

/** The option of the optimizers that can decay in either of two ways. */
export interface DecouplingOptions {
  /** Shrinks the weights directly, as `AdamW` does, rather than through the gradient. Default false. */
  decoupledWeightDecay?: boolean;
}

/** An optimizer that moves each parameter against a direction which it makes from moving averages. */
export abstract class MomentOptimizer<
  Options extends MomentOptions<readonly number[]>,
  State extends MomentState = MomentState,
> extends Optimizer<Options, State> {
  /** Updates the averages, and gives the step for a rate of 1. Every tensor that it makes is freed afterwards. */
  protected abstract direction(parameter: Tensor, gradient: Tensor, state: State, options: Required<Options>): Tensor;

  protected decay(options: Required<Options>): Decay {
    return (options as DecouplingOptions).decoupledWeightDecay ? "weights" : "gradient";
  }

  protected override checkOptions(op: string, options: Required<Options>): void {
    checkMomentOptions(op, options as MomentSettings);
  }

  protected override stateNames(options: Required<Options>): readonly string[] {
    return momentNames(options as MomentSettings);
  }

  protected update(parameter: Tensor, grad: Tensor, state: State, options: Required<Options>): void {
    const { lr, weightDecay, maximize } = options as MomentSettings;
    const decay = this.decay(options);
    withTemporaries(() => {
      const gradient = descentGradient(parameter, grad, maximize, decay === "gradient" ? weightDecay : 0);
      const direction = this.direction(parameter, gradient, state, options);
      if (decay === "weights" && weightDecay !== 0) parameter.mul_(1 - lr * weightDecay);
      parameter.sub_(direction, { alpha: lr });
    });
  }
}
