import type { Tensor } from "@x/core";
import type { GradientBlock } from "@x/core/internal";
import { accumulatorType, adamProductOp, adamStepOp, apply } from "@x/core/internal";
import type { DescentOptions } from "./descent-options.js";
import { checkMomentOptions, momentNames } from "./moments/moments.js";
import { Optimizer, type OptimizerParameters, type ParameterState } from "./optimizer.js";

/** The options of `Adam` and `AdamW`. `lr` defaults to 0.001, and `weightDecay` to 0 and 0.01 respectively. */
export interface AdamOptions extends DescentOptions {
  /** The decay of the averages of the gradient and of its square. Default [0.9, 0.999]. */
  betas?: readonly [number, number];
  /** Added to the denominator. Default 1e-8. */
  eps?: number;
  /** Divides by the largest average square so far. Default false. */
  amsgrad?: boolean;
  /** Shrinks the weights directly rather than through the gradient. Default false, and true for `AdamW`. */
  decoupledWeightDecay?: boolean;
}

/** What `Adam` remembers of a parameter. */
export interface AdamState extends ParameterState {
  /** The moving average of the gradient. */
  expAvg: Tensor;
  /** The moving average of its square. */
  expAvgSq: Tensor;
  /** The largest `expAvgSq` so far. Present with `amsgrad`. */
  maxExpAvgSq?: Tensor;
}

const DEFAULTS: Required<AdamOptions> = {
  lr: 1e-3,
  betas: [0.9, 0.999],
  eps: 1e-8,
  weightDecay: 0,
  amsgrad: false,
  maximize: false,
  decoupledWeightDecay: false,
};

/** Adam (Kingma and Ba, 2015). */
export class Adam extends Optimizer<AdamOptions, AdamState> {
  /** @internal */
  static readonly classDefaults = DEFAULTS;

  constructor(parameters: OptimizerParameters<AdamOptions>, options?: AdamOptions) {
    super(parameters, options, new.target.classDefaults);
  }

  protected override checkOptions(op: string, options: Required<AdamOptions>): void {
    checkMomentOptions(op, options);
  }

  protected override stateNames(options: Required<AdamOptions>): readonly string[] {
    return momentNames(options);
  }

  protected update(parameter: Tensor, grad: Tensor, state: AdamState, options: Required<AdamOptions>): void {
    const largest = options.amsgrad ? (state.maxExpAvgSq ?? null) : null;
    apply(adamStepOp, [parameter, grad, state.expAvg, state.expAvgSq, largest], { ...options, step: state.step });
  }

  /** @internal Updates `weight` by the gradient that `blocks` make up, if `step` would do the same. Returns whether it did. */
  stepOnProducts(weight: Tensor, blocks: readonly GradientBlock[]): boolean {
    const isOverridden = this.step !== Adam.prototype.step || this.update !== Adam.prototype.update;
    const group = this.paramGroups.find(({ params }) => params.includes(weight));
    if (isOverridden || !group || group.amsgrad || weight.dtype !== accumulatorType(weight.dtype)) return false;
    const state = this.stateOf(weight);
    const settings = { ...group, step: ++state.step };
    for (const { ofOutputs, inputs, firstColumn } of blocks) {
      const cut = (matrix: Tensor): Tensor => matrix.detach().narrow(1, firstColumn, inputs.shape[1]);
      apply(adamProductOp, [cut(weight), cut(state.expAvg), cut(state.expAvgSq), ofOutputs, inputs], settings);
    }
    return true;
  }
}

/** Adam with decoupled weight decay (Loshchilov and Hutter, 2019). */
export class AdamW extends Adam {
  /** @internal */
  static override readonly classDefaults = { ...DEFAULTS, weightDecay: 0.01, decoupledWeightDecay: true };
}
