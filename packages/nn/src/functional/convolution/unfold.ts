import type { Tensor } from "@x/core";
import { expandSizes, readOptions, viewPatches, windowCounts } from "@x/core/internal";
import { pad, padWidths } from "../indexing/padding.js";
import { type Sizes, withBatch } from "../spatial.js";

/** How the window of `unfold` moves. */
export interface UnfoldOptions {
  /** Default 1. */
  stride?: Sizes;
  /** Zeros on both sides. Default 0. */
  padding?: Sizes;
  /** The distance between taps. Default 1. */
  dilation?: Sizes;
}

/** The patches of [N, C, H, W] as the columns of [N, C · kH · kW, positions]. */
export function unfold(input: Tensor, kernelSize: Sizes, options?: UnfoldOptions): Tensor {
  const op = "unfold";
  const given = readOptions(op, options, { stride: 1, padding: 0, dilation: 1 });
  const size = expandSizes(op, "kernelSize", kernelSize, 2, 1);
  const stride = expandSizes(op, "stride", given.stride, 2, 1);
  const padding = expandSizes(op, "padding", given.padding, 2, 0);
  const dilation = expandSizes(op, "dilation", given.dilation, 2, 1);
  return withBatch(op, input, 2, (batch) => {
    const [rows, columns] = windowCounts(op, batch.shape, size, { stride, padding, dilation });
    const patches = viewPatches(pad(batch, padWidths(padding)), { kernelSize: size, stride, dilation });
    return patches
      .permute([0, 1, 4, 5, 2, 3])
      .reshape([batch.shape[0], batch.shape[1] * size[0] * size[1], rows * columns]);
  });
}
