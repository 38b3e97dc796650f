import { pullBack } from "../../autograd/grad.js";
import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import type { Op } from "../../dispatch/op.js";
import { defineOp, savesOtherFactor } from "../../dispatch/op.js";
import { dense } from "../../dispatch/operands.js";
import type { Shape } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { filledLike } from "../creation/fill.js";
import { inFullPrecision } from "../elementwise/precision.js";
import type { PatchWindow } from "./patches.js";
import { viewPatches } from "./patches.js";

function declareInvolutionKernel(name: string) {
  return declareKernel(
    name,
    "out: out",
    "first: tensor",
    "second: tensor",
    "kernelSize: ints",
    "stride: ints",
    "dilation: ints",
  );
}

const windowOf = ({ kernelSize, stride, dilation }: PatchWindow) => [kernelSize, stride, dilation] as const;

function composed(input: Tensor, filters: Tensor, window: PatchWindow): Tensor {
  const [height, width] = window.kernelSize;
  const groups = filters.shape[1] / (height * width);
  const patches = viewPatches(input, window).unflatten(1, [groups, input.shape[1] / groups]);
  const taps = filters.unflatten(1, [groups, 1, height, width]).permute([0, 1, 2, 5, 6, 3, 4]);
  return patches.mul(taps).sum([5, 6]).flatten({ startDim: 1, endDim: 2 });
}

/** The gradient of one factor, of `shape`, from the other. `product` takes them in that order. */
function gradientOpOf(
  name: string,
  product: typeof composed,
): Op<[grad: Tensor, other: Tensor], PatchWindow & { shape: Shape }> {
  const kernel = declareInvolutionKernel(name);
  return defineOp({
    name,
    kernel,
    infer: ([{ dtype }], { shape }) => [{ shape, dtype }],
    run: ([out], [grad, other], window) => kernel(out, dense(grad), dense(other), ...windowOf(window)),
    // The product is linear in that factor, so any values serve for it.
    decompose: ([grad, other], window) =>
      pullBack((x) => product(x, other, window), [filledLike(grad, 0, window.shape)], grad),
    gradient: "decomposed",
  });
}

const inputGradientOp = gradientOpOf("involutionInputGradient", composed);
const filterGradientOp = gradientOpOf("involutionFilterGradient", (filters, input, window) =>
  composed(input, filters, window),
);
const forwardKernel = declareInvolutionKernel("involution");

const involutionOp = defineOp<[input: Tensor, filters: Tensor], PatchWindow>({
  name: "involution",
  kernel: forwardKernel,
  infer: ([input, filters]) => [{ shape: filters.shape.with(1, input.shape[1]), dtype: input.dtype }],
  run: ([out], [input, filters], window) => forwardKernel(out, dense(input), dense(filters), ...windowOf(window)),
  decompose: ([input, filters], window) => [composed(input, filters, window)],
  saves: savesOtherFactor,
  gradient([strided], { inputs: [input, filters], edges }, window, needs) {
    const grad = strided.contiguous();
    return [
      needs[0] && apply(inputGradientOp, [grad, filters], { ...window, shape: edges[0].shape })[0],
      needs[1] && apply(filterGradientOp, [grad, input], { ...window, shape: edges[1].shape })[0],
    ];
  },
});

/**
 * The dot product of each channel's patches with a filter for each position and group of channels. The input is
 * padded already, and the filters are [N, groups · taps, rows, columns].
 */
export function involve(input: Tensor, filters: Tensor, window: PatchWindow): Tensor {
  return inFullPrecision(input, (wide) => apply(involutionOp, [wide, filters.to(wide.dtype)], window)[0]);
}
