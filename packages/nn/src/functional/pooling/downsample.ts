import { cat, type Tensor } from "@x/core";
import { checkFloating, checkInteger, formatShape, maxPool } from "@x/core/internal";
import { checkRank } from "../../checks.js";

/**
 * Moves each s×s block of [N, C, H, W] into the channels, losing nothing:
 * out[n, (a·s + b)·C + c, i, j] = x[n, c, i·s + a, j·s + b].
 */
export function concatDownsample2d(input: Tensor, scaleFactor: number): Tensor {
  const op = "concatDownsample2d";
  const [batch, channels, height, width] = checkRank(op, "the input", input, 4).shape;
  const s = checkInteger(op, "scaleFactor", scaleFactor, 1);
  if (height % s !== 0 || width % s !== 0) {
    throw new RangeError(`${op}: scaleFactor ${s} must divide the height and width of ${formatShape(input.shape)}`);
  }
  const blocks = input.reshape([batch, channels, height / s, s, width / s, s]);
  return blocks.permute([0, 3, 5, 1, 2, 4]).reshape([batch, s * s * channels, height / s, width / s]);
}

/** The maximum and then the mean along `dim`, which ends with size 2. */
export function zPool(input: Tensor, dim: number): Tensor {
  const along = { dim: checkInteger("zPool", "dim", dim), keepdim: true };
  return cat([checkFloating("zPool", input).max(along).values, input.mean(along)], dim);
}

/** The maximum of the square around each pixel of [N, C, H, W]. An even square has its extra cells `extra` it. */
export function slidingMaximum(op: string, input: Tensor, size: number, extra: "before" | "after"): Tensor {
  const reach = Math.floor(size / 2);
  const start = size % 2 === 0 && extra === "after" ? 1 : 0;
  const unit = { stride: [1, 1], dilation: [1, 1] };
  // Rows and then columns cost 2·size comparisons instead of size², and find the same first winner.
  const rows = maxPool(op, input, { kernelSize: [1, size], padding: [0, reach], ...unit }).values;
  const squares = maxPool(op, rows, { kernelSize: [size, 1], padding: [reach, 0], ...unit }).values;
  return squares.narrow(2, start, input.shape[2]).narrow(3, start, input.shape[3]);
}
