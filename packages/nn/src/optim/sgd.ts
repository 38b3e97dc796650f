import type { Tensor } from "@x/core";
import { apply, checkNumber, checkRange, type GradientRows, gradientRowsOf, sgdStepOp } from "@x/core/internal";
import type { DescentOptions } from "./descent-options.js";
import { Optimizer, type OptimizerParameters, type ParameterState } from "./optimizer.js";

/** The options of `SGD`. `lr` defaults to 0.001 and `weightDecay` to 0. */
export interface SGDOptions extends DescentOptions {
  /** Default 0. */
  momentum?: number;
  /** The share of each gradient that the momentum leaves out. Default 0. */
  dampening?: number;
  /** Looks ahead along the momentum. Default false. */
  nesterov?: boolean;
}

/** What `SGD` remembers of a parameter. */
export interface SGDState extends ParameterState {
  /** Present with momentum. */
  momentumBuffer?: Tensor;
}

/** The defaults of `SGDOptions`. */
export const SGD_DEFAULTS = { lr: 1e-3, momentum: 0, dampening: 0, weightDecay: 0, nesterov: false, maximize: false };

/** Throws if the options besides `lr` make no sense. */
export function checkSgdOptions(
  op: string,
  { momentum, dampening, weightDecay, nesterov }: Required<SGDOptions>,
): void {
  checkRange(op, "momentum", momentum, 0);
  checkRange(op, "weightDecay", weightDecay, 0);
  checkNumber(op, "dampening", dampening);
  if (nesterov && (momentum === 0 || dampening !== 0)) {
    throw new RangeError(`${op}: nesterov needs a momentum above 0 and no dampening`);
  }
}

/** The tensors of an `SGDState`. */
export function sgdStateNames({ momentum }: Required<SGDOptions>): readonly string[] {
  return momentum === 0 ? [] : ["momentumBuffer"];
}

/** Updates one parameter and its momentum. */
export function sgdStep(parameter: Tensor, grad: Tensor, state: SGDState, options: Required<SGDOptions>): void {
  const velocity = options.momentum === 0 ? null : (state.momentumBuffer ?? null);
  const dampening = state.step === 1 ? 0 : options.dampening;
  apply(sgdStepOp, [parameter, grad, velocity], { ...options, dampening });
}

/** Stochastic gradient descent, with optional momentum. */
export class SGD extends Optimizer<SGDOptions, SGDState> {
  constructor(parameters: OptimizerParameters<SGDOptions>, options?: SGDOptions) {
    super(parameters, options, SGD_DEFAULTS);
  }

  protected override checkOptions(op: string, options: Required<SGDOptions>): void {
    checkSgdOptions(op, options);
  }

  protected override stateNames(options: Required<SGDOptions>): readonly string[] {
    return sgdStateNames(options);
  }

  /** @internal Without momentum and decay, a row with no gradient would not move. A subclass's might. */
  protected override rowsToUpdate(parameter: Tensor, options: Required<SGDOptions>): GradientRows | null {
    const isPlain = options.momentum === 0 && options.weightDecay === 0 && this.update === SGD.prototype.update;
    return isPlain ? gradientRowsOf(parameter) : null;
  }

  protected update(parameter: Tensor, grad: Tensor, state: SGDState, options: Required<SGDOptions>): void {
    sgdStep(parameter, grad, state, options);
  }
}
