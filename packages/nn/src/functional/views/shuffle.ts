// Moving values between channels and space.

import type { Tensor } from "@x/core";
import { checkInteger, formatShape } from "@x/core/internal";
import { checkRank } from "../../checks.js";

function checkDivides(op: string, divisor: number, what: string, size: number, input: Tensor): number {
  if (size % divisor === 0) return size / divisor;
  throw new RangeError(`${op}: ${divisor} does not divide the ${what} of ${formatShape(input.shape)}`);
}

/** Splits the last three dimensions into the five of `parts`, reorders those, and merges them into `merged`. */
function rearrange(input: Tensor, parts: number[], order: number[], merged: number[]): Tensor {
  const leading = input.shape.slice(0, -3);
  return input
    .reshape([...leading, ...parts])
    .permute([...leading.keys(), ...order.map((part) => leading.length + part)])
    .clone()
    .view([...leading, ...merged]);
}

/** Turns […, C · r², H, W] into […, C, H · r, W · r]. */
export function pixelShuffle(input: Tensor, upscaleFactor: number): Tensor {
  const op = "pixelShuffle";
  const r = checkInteger(op, "upscaleFactor", upscaleFactor, 1);
  const [depth, height, width] = checkRank(op, "the input", input, 3, Infinity).shape.slice(-3);
  const channels = checkDivides(op, r * r, "channels", depth, input);
  return rearrange(input, [channels, r, r, height, width], [0, 3, 1, 4, 2], [channels, height * r, width * r]);
}

/** Turns […, C, H · r, W · r] into […, C · r², H, W], and so undoes `pixelShuffle`. */
export function pixelUnshuffle(input: Tensor, downscaleFactor: number): Tensor {
  const op = "pixelUnshuffle";
  const r = checkInteger(op, "downscaleFactor", downscaleFactor, 1);
  const [channels, ...space] = checkRank(op, "the input", input, 3, Infinity).shape.slice(-3);
  const [height, width] = space.map((size) => checkDivides(op, r, "height and the width", size, input));
  return rearrange(input, [channels, height, r, width, r], [0, 2, 4, 1, 3], [channels * r * r, height, width]);
}

/** Cuts the channels of [N, C, …] into `groups`, and deals them out in turn. */
export function channelShuffle(input: Tensor, groups: number): Tensor {
  const op = "channelShuffle";
  const { shape } = checkRank(op, "the input", input, 3, Infinity);
  const size = checkDivides(op, checkInteger(op, "groups", groups, 1), "channels", shape[1], input);
  return input.unflatten(1, [groups, size]).transpose(1, 2).clone().view(shape);
}
