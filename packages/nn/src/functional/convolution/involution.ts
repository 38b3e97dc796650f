import type { Shape, Tensor } from "@x/core";
import { allocateLike, canFuse, denseOperand, kernel, record } from "@x/core/internal";
import { inFullPrecision } from "../precision.js";
import { imageByImage, type PatchWindow, viewPatches } from "./patches.js";

const [outputKernel, inputKernel, filterKernel] = ["", "InputGradient", "FilterGradient"].map((result) =>
  kernel<[first: Tensor, second: Tensor, kernelSize: Shape, stride: Shape, dilation: Shape]>(`involution${result}`),
);

function fused(op: string, input: Tensor, filters: Tensor, { kernelSize, stride, dilation }: PatchWindow): Tensor {
  const run = (fill: typeof outputKernel, shape: Shape, first: Tensor, second: Tensor): Tensor => {
    const result = allocateLike(first, shape);
    fill(result, denseOperand(first), denseOperand(second), kernelSize, stride, dilation);
    return result;
  };
  return record(run(outputKernel, filters.shape.with(1, input.shape[1]), input, filters), {
    name: op,
    inputs: [input, filters],
    saved: [input, filters],
    backward(strided, needs) {
      const grad = strided.contiguous();
      return [
        needs[0] && run(inputKernel, input.shape, grad, filters),
        needs[1] && run(filterKernel, filters.shape, grad, input),
      ];
    },
  });
}

function composed(input: Tensor, filters: Tensor, window: PatchWindow): Tensor {
  const [height, width] = window.kernelSize;
  const groups = filters.shape[1] / (height * width);
  const patches = viewPatches(input, window).unflatten(1, [groups, input.shape[1] / groups]);
  const taps = filters.unflatten(1, [groups, 1, height, width]).permute([0, 1, 2, 5, 6, 3, 4]);
  return patches.mul(taps).sum([5, 6]).flatten({ startDim: 1, endDim: 2 });
}

/**
 * The dot product of each channel's patches with a filter for each position and group of channels. The input is
 * padded already, and the filters are [N, groups · taps, rows, columns]. `op` names errors.
 */
export function involve(op: string, input: Tensor, filters: Tensor, window: PatchWindow): Tensor {
  const plain = imageByImage(op, "batched", (image, taps) => composed(image, taps, window));
  return inFullPrecision(input, (wide) => {
    const taps = filters.to(wide.dtype);
    return canFuse("involution", wide) ? fused(op, wide, taps, window) : plain(wide, taps);
  });
}
