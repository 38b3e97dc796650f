import type { RandomOptions, Shape, Tensor } from "@x/core";
import { checkFloating, checkRange, checkTensor, readOptions, unitUniform } from "@x/core/internal";
import { checkRank } from "../../checks.js";
import type { InplaceOptions } from "../elementwise/activation-options.js";

/** The options of the dropout layers. */
export interface DropoutOptions extends InplaceOptions, RandomOptions {
  /** The probability of dropping. Default 0.5. */
  p?: number;
}

/** The options of the dropout functions. */
export interface DropoutCallOptions extends DropoutOptions {
  /** With `false`, the input is returned as it is. Default true. */
  training?: boolean;
}

/** The defaults of `DropoutOptions`. */
export const DROPOUT_DEFAULTS = { p: 0.5, inplace: false, generator: undefined } as const;

function drop(op: string, input: Tensor, maskShape: Shape, options?: DropoutCallOptions): Tensor {
  const { p, training, inplace, generator } = readOptions(op, options, { ...DROPOUT_DEFAULTS, training: true });
  if (checkRange(op, "p", p, 0, 1) === 0 || !training) return input;
  const mask = unitUniform(checkFloating(op, input), maskShape, generator)
    .lt(1 - p)
    .to(input.dtype);
  if (p < 1) mask.div_(1 - p);
  return inplace ? input.mul_(mask) : input.mul(mask);
}

/** Zeroes each element with probability `p`, and scales the rest by 1 / (1 − p). */
export function dropout(input: Tensor, options?: DropoutCallOptions): Tensor {
  return drop("dropout", input, checkTensor("dropout", input, "the input").shape, options);
}

function channelDropout(rank: number, minDims: number) {
  const op = `dropout${rank}d`;
  return (input: Tensor, options?: DropoutCallOptions): Tensor => {
    const { shape, ndim } = checkRank(op, "the input", input, minDims, rank + 2);
    // PyTorch reads three dimensions as [N, C, L] in `dropout2d`, but as one sample elsewhere.
    const channelDims = ndim === rank + 1 && rank !== 2 ? 1 : 2;
    return drop(op, input, [...shape].fill(1, channelDims), options);
  };
}

/** `dropout` of whole channels of [N, C, L]. */
export const dropout1d = channelDropout(1, 2);
/** `dropout` of whole channels of [N, C, H, W]. */
export const dropout2d = channelDropout(2, 2);
/** `dropout` of whole channels of [N, C, D, H, W]. */
export const dropout3d = channelDropout(3, 4);

/** The value that `selu` tends to below zero. */
const SELU_FLOOR = -1.7580993408473766;

function dropToFloor(op: string, input: Tensor, maskShape: Shape, options?: DropoutCallOptions): Tensor {
  const { p, training, inplace, generator } = readOptions(op, options, { ...DROPOUT_DEFAULTS, training: false });
  if (checkRange(op, "p", p, 0, 1) === 0 || !training) return input;
  const isDropped = unitUniform(checkFloating(op, input), maskShape, generator).ge(1 - p);
  const scale = p === 1 ? 0 : ((1 - p) * (1 + p * SELU_FLOOR ** 2)) ** -0.5;
  const output = input
    .maskedFill(isDropped, SELU_FLOOR)
    .sub(p * SELU_FLOOR)
    .mul(scale);
  return inplace ? input.copy_(output) : output;
}

/** The dropout for `selu`, which keeps mean 0 and variance 1. As in PyTorch, `training` is false by default. */
export function alphaDropout(input: Tensor, options?: DropoutCallOptions): Tensor {
  return dropToFloor("alphaDropout", input, checkTensor("alphaDropout", input, "the input").shape, options);
}

/** `alphaDropout` of whole channels of [N, C, …]. */
export function featureAlphaDropout(input: Tensor, options?: DropoutCallOptions): Tensor {
  const op = "featureAlphaDropout";
  return dropToFloor(op, input, [...checkRank(op, "the input", input, 2, Infinity).shape].fill(1, 2), options);
}
