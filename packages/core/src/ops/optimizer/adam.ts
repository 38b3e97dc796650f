import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp } from "../../dispatch/op.js";
import { packed } from "../../dispatch/operands.js";
import type { Tensor } from "../../tensor/tensor.js";
import type { Descent } from "./descent.js";
import { descentGradient } from "./descent.js";

/** The settings of one step of Adam. */
export interface AdamStep extends Descent {
  /** Counts from 1. */
  readonly step: number;
  readonly betas: readonly [number, number];
  readonly eps: number;
  readonly decoupledWeightDecay: boolean;
}

/** The columns of a weight's gradient from `firstColumn` on, as the product ofOutputsᵀ · inputs. */
export interface GradientBlock {
  readonly ofOutputs: Tensor;
  readonly inputs: Tensor;
  readonly firstColumn: number;
}

const SETTINGS = [
  "step: number",
  "lr: number",
  "beta1: number",
  "beta2: number",
  "eps: number",
  "weightDecay: number",
  "decoupled: flag",
  "maximize: flag",
] as const;
const stepKernel = declareKernel(
  "adamStep",
  "parameter: out",
  "grad: tensor",
  "mean: out",
  "square: out",
  "largest: out?",
  ...SETTINGS,
);
const productKernel = declareKernel(
  "adamProduct",
  "weight: out",
  "mean: out",
  "square: out",
  "ofOutputs: tensor",
  "inputs: tensor",
  ...SETTINGS,
);

function settingsOf({ step, lr, betas, eps, weightDecay, decoupledWeightDecay, maximize }: AdamStep) {
  return [step, lr, ...betas, eps, weightDecay, decoupledWeightDecay, maximize] as const;
}

type StepInputs = [parameter: Tensor, grad: Tensor, mean: Tensor, square: Tensor, largest: Tensor | null];

/** Updates a float32 or float64 parameter and its moving averages. With `largest`, it is AMSGrad. */
export const adamStepOp = defineOp<StepInputs, AdamStep>({
  name: "adamStep",
  kernel: stepKernel,
  suits: ([parameter]) => parameter.isContiguous(),
  writes: [0, 2, 3, 4],
  infer: () => [],
  run: (_, [parameter, grad, ...averages], settings) =>
    stepKernel(parameter, packed(grad), ...averages, ...settingsOf(settings)),
  decompose([parameter, grad, mean, square, largest], settings) {
    const { step, lr, betas, eps, weightDecay, decoupledWeightDecay, maximize } = settings;
    if (decoupledWeightDecay) parameter.mul_(1 - lr * weightDecay);
    const gradient = descentGradient(parameter, grad, maximize, decoupledWeightDecay ? 0 : weightDecay);
    mean.lerp_(gradient, 1 - betas[0]);
    square.mul_(betas[1]).addcmul_(gradient, gradient, { value: 1 - betas[1] });
    const scale = largest?.copy_(largest.maximum(square)) ?? square;
    const denominator = scale
      .sqrt()
      .div_(Math.sqrt(1 - betas[1] ** step))
      .add_(eps);
    parameter.addcdiv_(mean, denominator, { value: -lr / (1 - betas[0] ** step) });
    return [];
  },
  gradient: "constant",
});

type ProductInputs = [weight: Tensor, mean: Tensor, square: Tensor, ofOutputs: Tensor, inputs: Tensor];

/** `adamStepOp` for the gradient ofOutputsᵀ · inputs. Its kernel applies each tile of that at once, and never stores it. */
export const adamProductOp = defineOp<ProductInputs, AdamStep>({
  name: "adamProduct",
  kernel: productKernel,
  suits: ([weight, , , ofOutputs]) => weight.strides[1] === 1 && weight.numel() > 0 && ofOutputs.numel() > 0,
  writes: [0, 1, 2],
  infer: () => [],
  run: (_, [weight, mean, square, ofOutputs, inputs], settings) =>
    productKernel(weight, mean, square, packed(ofOutputs), packed(inputs), ...settingsOf(settings)),
  decompose: ([weight, mean, square, ofOutputs, inputs], settings) =>
    apply(adamStepOp, [weight, ofOutputs.t().mm(inputs), mean, square, null], settings),
  gradient: "constant",
});
