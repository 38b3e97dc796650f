import { arange, type Tensor, tensor } from "@x/core";
import { checkFloating, countElements, expandSizes, formatShape, readOptions } from "@x/core/internal";
import { checkRank } from "../../checks.js";
import { checkListable, takeAlong, vectorAlong } from "../spatial.js";
import type { Pooled } from "./pooling.js";

/** The size of the output: one for every spatial dimension, or one for each, where `null` keeps the input's. */
export type OutputSize = number | readonly (number | null)[];

/** The windows along one dimension, which differ in length by at most one. */
interface Windows {
  dim: number;
  starts: number[];
  lengths: number[];
  longest: number;
}

/** The windows of each spatial dimension, the last first, so that ties go to the first element in row-major order. */
function planWindows(op: string, rank: number, input: Tensor, outputSize: OutputSize): Windows[] {
  const sizes = checkRank(op, "the input", checkFloating(op, input), rank + 1, rank + 2).shape.slice(-rank);
  if (sizes.includes(0)) throw new RangeError(`${op}: nothing to pool in the shape ${formatShape(input.shape)}`);
  const given = Array.isArray(outputSize) ? outputSize.map((count, at) => count ?? sizes[at]) : (outputSize as number);
  const plans = expandSizes(op, "outputSize", given, rank, 1).map((count, at) => {
    if (sizes[at] % count !== 0) checkListable(op, sizes[at]);
    const starts = Array.from({ length: checkListable(op, count) }, (_, cell) =>
      Math.floor((cell * sizes[at]) / count),
    );
    const lengths = starts.map((start, cell) => Math.ceil(((cell + 1) * sizes[at]) / count) - start);
    return { dim: input.ndim - rank + at, starts, lengths, longest: lengths.reduce((a, b) => Math.max(a, b)) };
  });
  return plans.reverse();
}

/** Splits a dimension into [window, tap]. A short window repeats its last element. */
function splitIntoWindows(input: Tensor, { dim, starts, lengths, longest }: Windows): Tensor {
  if (input.shape[dim] % starts.length === 0) return input.unflatten(dim, [starts.length, longest]);
  const taps = (start: number, cell: number): number[] =>
    Array.from({ length: longest }, (_, tap) => start + Math.min(tap, lengths[cell] - 1));
  return takeAlong(input, dim, starts.flatMap(taps)).unflatten(dim, [starts.length, longest]);
}

function averageWindows(input: Tensor, windows: Windows): Tensor {
  const { dim, lengths, longest } = windows;
  const taps = splitIntoWindows(input, windows);
  if (lengths.every((length) => length === longest)) return taps.mean(dim + 1);
  const repeated = lengths.flatMap((length) => Array.from({ length: longest }, (_, tap) => tap >= length));
  const shape = [lengths.length, longest, ...input.shape.slice(dim + 1).fill(1)];
  const sums = taps.maskedFill(tensor(repeated, { shape, device: input.device }), 0).sum(dim + 1);
  return sums.div(vectorAlong(sums, dim, lengths));
}

/** Adaptive average pooling over the last `rank` dimensions. */
export function adaptiveAvgPool(op: string, rank: number, input: Tensor, outputSize: OutputSize): Tensor {
  const plans = planWindows(op, rank, input, outputSize);
  const isGlobal = plans.every(({ starts }) => starts.length === 1);
  return isGlobal
    ? input.mean({ dim: plans.map(({ dim }) => dim), keepdim: true })
    : plans.reduce(averageWindows, input);
}

/** Adaptive max pooling over the last `rank` dimensions. */
export function adaptiveMaxPool(
  op: string,
  rank: number,
  input: Tensor,
  outputSize: OutputSize,
  returnIndices: boolean,
): Pooled<boolean> {
  const plans = planWindows(op, rank, input, outputSize);
  const sizes = input.shape.slice(-rank);
  let values = input;
  let positions = returnIndices
    ? arange(countElements(sizes), { device: input.device }).view(sizes).expand(input.shape)
    : null;
  for (const windows of plans) {
    const tapDim = windows.dim + 1;
    const winners = splitIntoWindows(values, windows).max(tapDim);
    values = winners.values;
    positions &&= splitIntoWindows(positions, windows)
      .gather(tapDim, winners.indices.unsqueeze(tapDim))
      .squeeze(tapDim);
  }
  return positions ? [values, positions] : values;
}

function averageOf(rank: number) {
  return (input: Tensor, outputSize: OutputSize): Tensor =>
    adaptiveAvgPool(`adaptiveAvgPool${rank}d`, rank, input, outputSize);
}

function maximumOf(rank: number) {
  const op = `adaptiveMaxPool${rank}d`;
  return <Indices extends boolean = false>(
    input: Tensor,
    outputSize: OutputSize,
    options?: { returnIndices?: Indices },
  ) => {
    const { returnIndices } = readOptions<{ returnIndices?: boolean }, { returnIndices: false }>(op, options, {
      returnIndices: false,
    });
    return adaptiveMaxPool(op, rank, input, outputSize, returnIndices) as Pooled<Indices>;
  };
}

/** Averages [N, C, L] over windows chosen to give `outputSize`. */
export const adaptiveAvgPool1d = averageOf(1);
/** Averages [N, C, H, W] over windows chosen to give `outputSize`. */
export const adaptiveAvgPool2d = averageOf(2);
/** Averages [N, C, D, H, W] over windows chosen to give `outputSize`. */
export const adaptiveAvgPool3d = averageOf(3);
/** The maxima of [N, C, L] over windows chosen to give `outputSize`. */
export const adaptiveMaxPool1d = maximumOf(1);
/** The maxima of [N, C, H, W] over windows chosen to give `outputSize`. */
export const adaptiveMaxPool2d = maximumOf(2);
/** The maxima of [N, C, D, H, W] over windows chosen to give `outputSize`. */
export const adaptiveMaxPool3d = maximumOf(3);
