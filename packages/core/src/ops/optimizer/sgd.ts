import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp } from "../../dispatch/op.js";
import { packed } from "../../dispatch/operands.js";
import type { Tensor } from "../../tensor/tensor.js";
import type { Descent } from "./descent.js";
import { descentGradient } from "./descent.js";

/** The settings of one step of SGD. */
export interface SgdStep extends Descent {
  readonly momentum: number;
  readonly dampening: number;
  readonly nesterov: boolean;
}

const kernel = declareKernel(
  "sgdStep",
  "parameter: out",
  "grad: tensor",
  "velocity: out?",
  "lr: number",
  "momentum: number",
  "dampening: number",
  "weightDecay: number",
  "nesterov: flag",
  "maximize: flag",
);

/** Updates a float32 or float64 parameter, and its velocity if it has one. */
export const sgdStepOp = defineOp<[parameter: Tensor, grad: Tensor, velocity: Tensor | null], SgdStep>({
  name: "sgdStep",
  kernel,
  suits: ([parameter]) => parameter.isContiguous(),
  writes: [0, 2],
  infer: () => [],
  run: (_, [parameter, grad, velocity], { lr, momentum, dampening, weightDecay, nesterov, maximize }) =>
    kernel(parameter, packed(grad), velocity, lr, momentum, dampening, weightDecay, nesterov, maximize),
  decompose([parameter, grad, velocity], { lr, momentum, dampening, weightDecay, nesterov, maximize }) {
    let direction = descentGradient(parameter, grad, maximize, weightDecay);
    if (velocity) {
      velocity.mul_(momentum).add_(direction, { alpha: 1 - dampening });
      direction = nesterov ? direction.add(velocity, { alpha: momentum }) : velocity;
    }
    parameter.sub_(direction, { alpha: lr });
    return [];
  },
  gradient: "constant",
});
