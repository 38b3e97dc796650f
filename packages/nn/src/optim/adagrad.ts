import type { Tensor } from "@x/core";
import { checkRange, descentGradient, withTemporaries } from "@x/core/internal";
import type { DescentOptions } from "./descent-options.js";
import { Optimizer, type OptimizerParameters, type ParameterState } from "./optimizer.js";

/** The options of `Adagrad`. `lr` defaults to 0.01 and `weightDecay` to 0. */
export interface AdagradOptions extends DescentOptions {
  /** Step t has the rate lr / (1 + (t − 1) · lrDecay). Default 0. */
  lrDecay?: number;
  /** What the sum of squares starts from. Default 0. */
  initialAccumulatorValue?: number;
  /** Added to the denominator. Default 1e-10. */
  eps?: number;
}

/** What `Adagrad` remembers of a parameter. */
export interface AdagradState extends ParameterState {
  /** The sum of the squared gradients. */
  sum: Tensor;
}

const DEFAULTS = { lr: 0.01, lrDecay: 0, initialAccumulatorValue: 0, eps: 1e-10, weightDecay: 0, maximize: false };

/** Divides each gradient by the root of the sum of all its squares so far (Duchi, Hazan and Singer, 2011). */
export class Adagrad extends Optimizer<AdagradOptions, AdagradState> {
  constructor(parameters: OptimizerParameters<AdagradOptions>, options?: AdagradOptions) {
    super(parameters, options, DEFAULTS);
  }

  protected override checkOptions(op: string, options: Required<AdagradOptions>): void {
    for (const name of ["lrDecay", "initialAccumulatorValue", "eps", "weightDecay"] as const) {
      checkRange(op, name, options[name], 0);
    }
  }

  protected override stateNames(): readonly string[] {
    return ["sum"];
  }

  protected update(parameter: Tensor, grad: Tensor, state: AdagradState, options: Required<AdagradOptions>): void {
    const rate = options.lr / (1 + (state.step - 1) * options.lrDecay);
    if (state.step === 1) state.sum.fill_(options.initialAccumulatorValue);
    withTemporaries(() => {
      const gradient = descentGradient(parameter, grad, options.maximize, options.weightDecay);
      const size = state.sum.addcmul_(gradient, gradient).sqrt().add_(options.eps);
      parameter.addcdiv_(gradient, size, { value: -rate });
    });
  }
}
