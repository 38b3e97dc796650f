// What the operations on patches share. Their kernels see an input that is padded already.
import { cat, defineFunction, enableGrad, grad, type Shape, type Tensor } from "@x/core";
import { type WindowOptions, withTemporaries } from "@x/core/internal";
import { pad, padWidths } from "../indexing/padding.js";

/** How a window moves over the rows and columns of a padded input. */
export interface PatchWindow {
  kernelSize: Shape;
  stride: Shape;
  dilation: Shape;
}

/** `input` with the zeros that a window's padding stands for. */
export function padWithZeros(input: Tensor, { padding, paddingAfter }: WindowOptions): Tensor {
  const widths = padWidths(padding, paddingAfter);
  return widths.some((width) => width > 0) ? pad(input, widths) : input;
}

/** A view of [N, C, H, W] as [N, C, rows, columns, kernel rows, kernel columns]. */
export function viewPatches(input: Tensor, { kernelSize, stride, dilation }: PatchWindow): Tensor {
  const slide = (values: Tensor, axis: number): Tensor =>
    values
      .unfold(2 + axis, dilation[axis] * (kernelSize[axis] - 1) + 1, stride[axis])
      .slice(-1, { step: dilation[axis] });
  return slide(slide(input, 0), 1);
}

/** An operation on a batch and a second operand. */
type BatchOperation = (input: Tensor, operand: Tensor) => Tensor;

/**
 * Runs `operation` on one image at a time, and again for its gradients, so that only one image's intermediate values
 * ever exist. The operand is either shared by the batch, or has an entry for each image.
 */
export function imageByImage(name: string, operandIs: "shared" | "batched", operation: BatchOperation): BatchOperation {
  const pairs = (input: Tensor, operand: Tensor): [Tensor, Tensor][] =>
    input.split(1).map((image, index) => [image, operandIs === "shared" ? operand : operand.narrow(0, index, 1)]);
  const blocked = defineFunction({
    name,
    forward(context, input: Tensor, operand: Tensor) {
      context.saveForBackward(input, operand);
      return cat(pairs(input, operand).map((pair) => withTemporaries(() => operation(...pair))));
    },
    backward({ savedTensors: [input, operand] }, outputGrad) {
      const grads = pairs(input, operand).map((pair, index) => {
        const [image, other] = pair.map((value) => value.detach().requiresGrad_());
        const output = enableGrad(() => operation(image, other));
        return grad(output, [image, other], { gradient: outputGrad.narrow(0, index, 1) }) as Tensor[];
      });
      const [ofImages, ofOperand] = [0, 1].map((position) => grads.map((pair) => pair[position]));
      return [cat(ofImages), operandIs === "shared" ? ofOperand.reduce((sum, term) => sum.add(term)) : cat(ofOperand)];
    },
  });
  return (input, operand) => (input.shape[0] === 0 ? operation(input, operand) : blocked(input, operand));
}
