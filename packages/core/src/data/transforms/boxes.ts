import { range } from "../../ops/creation/fill.js";
import type { Generator } from "../../tensor/generator.js";
import type { Shape } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { drawForEach } from "./transform.js";
/** A rectangle in each image of a batch, as whole float32 numbers [N, 1, 1, 1]. */
export interface Boxes {
  top: Tensor;
  left: Tensor;
  height: Tensor;
  width: Tensor;
}

/** The share of an image that a box covers, and its width over its height. */
export interface BoxShapes {
  scale: readonly number[];
  ratio: readonly number[];
}

/** Boxes of these sizes, each at a random place inside its image. */
export function placeBoxes(images: Tensor, height: Tensor, width: Tensor, generator: Generator | undefined): Boxes {
  const place = (side: Tensor, length: number): Tensor =>
    drawForEach(images, [0, 1], generator)
      .mul_(side.neg().add_(length + 1))
      .floor_();
  return { top: place(height, images.shape[2]), left: place(width, images.shape[3]), height, width };
}

/** Boxes of random shape at random places. A side that would not fit is cut to the image's. */
export function drawBoxes(images: Tensor, { scale, ratio }: BoxShapes, generator: Generator | undefined): Boxes {
  const [, , rows, columns] = images.shape;
  const area = drawForEach(images, scale, generator).mul_(rows * columns);
  const aspect = drawForEach(images, ratio.map(Math.log), generator).exp_();
  const height = area.div(aspect).sqrt_().round().clamp_({ min: 1, max: rows });
  const width = area.mul(aspect).sqrt_().round().clamp_({ min: 1, max: columns });
  return placeBoxes(images, height, width, generator);
}

/** Whether each pixel lies in its image's box, as [N, 1, H, W]. */
export function insideBoxes(images: Tensor, { top, left, height, width }: Boxes): Tensor {
  const rows = range(images, images.shape[2]).unsqueeze(1);
  const columns = range(images, images.shape[3]);
  const inRows = rows.ge(top).logicalAnd(rows.lt(top.add(height)));
  return inRows.logicalAnd(columns.ge(left).logicalAnd(columns.lt(left.add(width))));
}

/** The weights [N, 1, outputs, inputs] that scale a stretch of each image to `outputs` pixels, with antialiasing. */
function resamplingWeights(images: Tensor, start: Tensor, length: Tensor, inputs: number, outputs: number): Tensor {
  const step = length.div(outputs);
  const centres = range(images, outputs, "float32").add(0.5).unsqueeze(1).mul(step).add_(start);
  const positions = range(images, inputs, "float32").add(0.5);
  const triangle = positions
    .sub(centres)
    .abs_()
    .div_(step.clamp({ min: 1 }))
    .neg_()
    .add_(1)
    .relu_();
  const weights = triangle.mul_(positions.gt(start).logicalAnd(positions.lt(start.add(length))));
  return weights.div_(weights.sum({ dim: -1, keepdim: true })).to(images.dtype);
}

/** The box of each float image, scaled to `size`. */
export function resizeBoxes(images: Tensor, { top, left, height, width }: Boxes, size: Shape): Tensor {
  const down = resamplingWeights(images, top, height, images.shape[2], size[0]);
  const across = resamplingWeights(images, left, width, images.shape[3], size[1]);
  return down.matmul(images).matmul(across.transpose(-2, -1));
}
