import type { Tensor } from "../../tensor/tensor.js";

/** What every optimizer's step is told. */
export interface Descent {
  readonly lr: number;
  readonly weightDecay: number;
  readonly maximize: boolean;
}

/** The gradient to descend: negated to maximize, and with the L2 penalty. It may be `grad` itself. */
export function descentGradient(parameter: Tensor, grad: Tensor, maximize: boolean, weightDecay: number): Tensor {
  const signed = maximize ? grad.neg() : grad;
  return weightDecay === 0 ? signed : signed.add(parameter, { alpha: weightDecay });
}
