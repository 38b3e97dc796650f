import { pullBack } from "../../autograd/grad.js";
import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import type { Op } from "../../dispatch/op.js";
import { defineOp } from "../../dispatch/op.js";
import { dense } from "../../dispatch/operands.js";
import type { Shape } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import type { PatchWindow } from "./patches.js";
import { viewPatches } from "./patches.js";

/** How a patch meets a filter. */
export interface PatchMatching {
  /** The negated L1 distance, or else the dot product. */
  isDistance: boolean;
  isNormalized: boolean;
  eps: number;
}

interface Attributes extends PatchMatching, PatchWindow {
  /** The rows and columns of the result. */
  size: Shape;
}

function declarePatchKernel(name: string) {
  return declareKernel(
    name,
    "out: out",
    "grad: tensor?",
    "input: tensor",
    "weight: tensor",
    "stride: ints",
    "dilation: ints",
    "isDistance: flag",
    "isNormalized: flag",
    "eps: number",
  );
}

function settingsOf({ stride, dilation, isDistance, isNormalized, eps }: Attributes) {
  return [stride, dilation, isDistance, isNormalized, eps] as const;
}

function normalize(patches: Tensor, eps: number): Tensor {
  // Measured from its first element, a flat patch is exactly 0, and no rounding error gets blown up by 1/√eps.
  const shifted = patches.sub(patches.narrow(-1, 0, 1).detach());
  const centered = shifted.sub(shifted.mean({ dim: -1, keepdim: true }));
  return centered.mul(centered.square().mean({ dim: -1, keepdim: true }).add(eps).rsqrt());
}

function composed(input: Tensor, weight: Tensor, attributes: Attributes): Tensor {
  const view = viewPatches(input, attributes);
  const [batch, channels, rows, columns] = view.shape;
  const [groups, size] = [channels / weight.shape[1], weight.numel() / weight.shape[0]];
  const byGroup = view.unflatten(1, [groups, weight.shape[1]]).movedim(2, 4);
  const raw = byGroup.reshape([batch, groups, rows * columns, size]);
  const patches = attributes.isNormalized ? normalize(raw, attributes.eps) : raw;
  const filters = weight.reshape([groups, -1, size]);
  const output = attributes.isDistance
    ? patches.unsqueeze(2).sub(filters.unsqueeze(2)).abs().sum(-1).neg()
    : filters.matmul(patches.transpose(2, 3));
  return output.reshape([batch, weight.shape[0], rows, columns]);
}

/** The gradient of the input (0) or of the weight (1). */
function gradientOpOf(name: string, position: 0 | 1): Op<[grad: Tensor, input: Tensor, weight: Tensor], Attributes> {
  const kernel = declarePatchKernel(name);
  return defineOp({
    name,
    kernel,
    infer: ([grad, ...operands]) => [{ shape: operands[position].shape, dtype: grad.dtype }],
    run: ([out], [grad, input, weight], attributes) =>
      kernel(out, dense(grad), dense(input), dense(weight), ...settingsOf(attributes)),
    decompose: ([grad, input, weight], attributes) =>
      position === 0
        ? pullBack((x) => composed(x, weight, attributes), [input], grad)
        : pullBack((w) => composed(input, w, attributes), [weight], grad),
    gradient: "decomposed",
  });
}

const GRADIENT_OPS = [
  gradientOpOf("patchConvolutionInputGradient", 0),
  gradientOpOf("patchConvolutionWeightGradient", 1),
];
const forwardKernel = declarePatchKernel("patchConvolution");

/** Matches each patch of a padded float32 or float64 [N, C, H, W] with each filter of its group. */
export const patchConvolutionOp = defineOp<[input: Tensor, weight: Tensor], Attributes>({
  name: "patchConvolution",
  kernel: forwardKernel,
  infer: ([input, weight], { size }) => [{ shape: [input.shape[0], weight.shape[0], ...size], dtype: input.dtype }],
  run: ([out], [input, weight], attributes) =>
    forwardKernel(out, null, dense(input), dense(weight), ...settingsOf(attributes)),
  decompose: ([input, weight], attributes) => [composed(input, weight, attributes)],
  saves: () => ({ inputs: [true, true] }),
  gradient([strided], { inputs }, attributes, needs) {
    const grad = strided.contiguous();
    return GRADIENT_OPS.map((op, position) => needs[position] && apply(op, [grad, ...inputs], attributes)[0]);
  },
});
