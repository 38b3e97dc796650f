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
