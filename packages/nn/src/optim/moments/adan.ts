import type { Tensor } from "@x/core";
import type { OptimizerParameters } from "../optimizer.js";
import { type Decay, MomentOptimizer } from "./moment-optimizer.js";
import {
  type AmsgradOptions,
  average_,
  averageSquare_,
  checkMomentOptions,
  denominator,
  MOMENT_DEFAULTS,
  type MomentOptions,
  type MomentState,
  unbiased,
} from "./moments.js";

/** The options of `Adan`. */
export interface AdanOptions extends MomentOptions<readonly [number, number, number]>, AmsgradOptions {
  /** The decay of the averages of the gradient, of its change, and of the square. Default [0.98, 0.92, 0.99]. */
  betas?: readonly [number, number, number];
}

/** What `Adan` remembers of a parameter. */
export interface AdanState extends MomentState {
  /** The moving average of the gradient's change. */
  expAvgDiff: Tensor;
  /** The gradient of the last step. */
  prevGrad: Tensor;
}

/** Adaptive Nesterov momentum, which looks ahead by the gradient's change (arXiv:2208.06677). */
export class Adan extends MomentOptimizer<AdanOptions, AdanState> {
  constructor(parameters: OptimizerParameters<AdanOptions>, options?: AdanOptions) {
    super(parameters, options, { ...MOMENT_DEFAULTS, betas: [0.98, 0.92, 0.99], amsgrad: false });
  }

  protected override checkOptions(op: string, options: Required<AdanOptions>): void {
    checkMomentOptions(op, options, 3);
  }

  protected override stateNames(options: Required<AdanOptions>): readonly string[] {
    return [...super.stateNames(options), "expAvgDiff", "prevGrad"];
  }

  protected override decay(): Decay {
    return "own";
  }

  protected direction(_: Tensor, gradient: Tensor, state: AdanState, options: Required<AdanOptions>): Tensor {
    const [ofGradient, ofChange, ofSquare] = options.betas;
    const change = gradient.sub(state.step === 1 ? gradient : state.prevGrad);
    state.prevGrad.copy_(gradient);
    const mean = unbiased(average_(state.expAvg, gradient, ofGradient), ofGradient, state.step);
    const trend = unbiased(average_(state.expAvgDiff, change, ofChange), ofChange, state.step);
    averageSquare_(state.expAvgSq, gradient.add(change, { alpha: ofChange }), ofSquare);
    return mean.add_(trend, { alpha: ofChange }).div_(denominator(state, options, ofSquare));
  }

  protected override update(parameter: Tensor, grad: Tensor, state: AdanState, options: Required<AdanOptions>): void {
    super.update(parameter, grad, state, options);
    if (options.weightDecay !== 0) parameter.div_(1 + options.lr * options.weightDecay);
  }
}
