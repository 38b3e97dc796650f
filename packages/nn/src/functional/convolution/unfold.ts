import { arange, type Shape, type Tensor } from "@x/core";
import {
  checkShape,
  expandSizes,
  filledLike,
  formatShape,
  inFullPrecision,
  readOptions,
  viewPatches,
  windowCounts,
} from "@x/core/internal";
import { pad, padWidths } from "../indexing/padding.js";
import { type Sizes, withBatch } from "../spatial.js";

/** How the window of `unfold` and `fold` moves. */
export interface UnfoldOptions {
  /** Default 1. */
  stride?: Sizes;
  /** Zeros on both sides. Default 0. */
  padding?: Sizes;
  /** The distance between taps. Default 1. */
  dilation?: Sizes;
}

/** Fills in and checks the window of `unfold` or `fold`. */
export function readPatches(
  op: string,
  kernelSize: Sizes,
  options?: UnfoldOptions,
): Record<"kernelSize" | "stride" | "padding" | "dilation", Shape> {
  const given = readOptions(op, options, { stride: 1, padding: 0, dilation: 1 });
  return {
    kernelSize: expandSizes(op, "kernelSize", kernelSize, 2, 1),
    stride: expandSizes(op, "stride", given.stride, 2, 1),
    padding: expandSizes(op, "padding", given.padding, 2, 0),
    dilation: expandSizes(op, "dilation", given.dilation, 2, 1),
  };
}

/** The patches of [N, C, H, W] as the columns of [N, C · kH · kW, positions]. */
export function unfold(input: Tensor, kernelSize: Sizes, options?: UnfoldOptions): Tensor {
  const op = "unfold";
  const window = readPatches(op, kernelSize, options);
  const size = window.kernelSize;
  return withBatch(op, input, 2, (batch) => {
    const [rows, columns] = windowCounts(op, batch.shape, size, window);
    return viewPatches(pad(batch, padWidths(window.padding)), window)
      .permute([0, 1, 4, 5, 2, 3])
      .reshape([batch.shape[0], batch.shape[1] * size[0] * size[1], rows * columns]);
  });
}

/** Adds the columns of [N, C · kH · kW, positions] up into images of `outputSize`, as the patches that they are. */
export function fold(input: Tensor, outputSize: Sizes, kernelSize: Sizes, options?: UnfoldOptions): Tensor {
  const op = "fold";
  const window = readPatches(op, kernelSize, options);
  const space = expandSizes(op, "outputSize", outputSize, 2, 1);
  const [rows, columns] = windowCounts(op, [1, 1, ...space], window.kernelSize, window);
  const taps = window.kernelSize[0] * window.kernelSize[1];
  return withBatch(op, input, 1, (batch) => {
    const [count, depth, patches] = batch.shape;
    if (depth % taps !== 0 || patches !== rows * columns) {
      throw new RangeError(`${op}: expected [N, C · ${taps}, ${rows * columns}], got ${formatShape(input.shape)}`);
    }
    const [height, width] = checkShape(
      op,
      space.map((size, dim) => size + 2 * window.padding[dim]),
    );
    // Unfolding an image of positions tells where each value belongs.
    const pixels = arange(height * width, { device: batch.device }).view([1, 1, height, width]);
    const places = viewPatches(pixels, window).permute([0, 1, 4, 5, 2, 3]).flatten();
    return inFullPrecision(batch, (values) => {
      const sums = filledLike(values, 0, checkShape(op, [count, depth / taps, height * width]))
        .indexAdd(2, places, values.reshape([count, depth / taps, places.numel()]))
        .unflatten(2, [height, width]);
      return sums.narrow(2, window.padding[0], space[0]).narrow(3, window.padding[1], space[1]).contiguous();
    });
  });
}
