import { rand, type Tensor } from "@x/core";
import { checkFloating, checkInteger, checkRange, readOptions } from "@x/core/internal";
import { checkRank } from "../../checks.js";
import { slidingMaximum } from "../pooling/downsample.js";

/** The options of `dropblock2d`. */
export interface DropBlockOptions {
  /** Whether to overwrite the input and return it. Default false. */
  inplace?: boolean;
  /** If false, the input is returned as it is. Default true. */
  training?: boolean;
}

/**
 * Zeroes random squares of [N, C, H, W] in all channels, and scales the rest by cells / kept cells. Each cell is the
 * centre of a square with probability dropProb / blockSize². An even square reaches further down and right.
 */
export function dropblock2d(input: Tensor, dropProb: number, blockSize: number, options?: DropBlockOptions): Tensor {
  const op = "dropblock2d";
  const { inplace, training } = readOptions(op, options, { inplace: false, training: true });
  const centreRate = checkRange(op, "dropProb", dropProb, 0, 1) / checkInteger(op, "blockSize", blockSize, 1) ** 2;
  const { shape, device } = checkRank(op, "the input", checkFloating(op, input), 4);
  if (!training || dropProb === 0 || input.numel() === 0) return input;
  const centres = rand(shape.with(1, 1), { device }).lt(centreRate).to("float32");
  const kept = slidingMaximum(op, centres, blockSize, "before").eq(0);
  const scale = kept.sum().clamp({ min: 1 }).to("float64").reciprocal().mul(kept.numel());
  const mask = kept.to(input.dtype).mul(scale);
  return inplace ? input.mul_(mask) : input.mul(mask);
}
