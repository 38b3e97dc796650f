import type { Shape } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";

/** How a window moves over the rows and columns of a padded input. */
export interface PatchWindow {
  kernelSize: Shape;
  stride: Shape;
  dilation: Shape;
}

/** A view of [N, C, H, W] as [N, C, rows, columns, kernel rows, kernel columns]. */
export function viewPatches(input: Tensor, { kernelSize, stride, dilation }: PatchWindow): Tensor {
  const slide = (values: Tensor, axis: number): Tensor =>
    values
      .unfold(2 + axis, dilation[axis] * (kernelSize[axis] - 1) + 1, stride[axis])
      .slice(-1, { step: dilation[axis] });
  return slide(slide(input, 0), 1);
}
