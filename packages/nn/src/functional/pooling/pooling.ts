import type { Shape, Tensor } from "@x/core";
import { averagePool, checkInteger, expandSizes, maxPool, readOptions } from "@x/core/internal";
import { checkRank } from "../../checks.js";
import { type Sizes, vectorAlong, withBatch } from "../spatial.js";

/** How a pooling's window moves. */
interface PoolOptions {
  /** Default: the size of the window. */
  stride?: Sizes;
  /** At most half of the window. Default 0. */
  padding?: Sizes;
  /** Lets a last window hang over the end. Default false. */
  ceilMode?: boolean;
}

/** The options of max pooling. */
export interface MaxPoolOptions<Indices extends boolean = boolean> extends PoolOptions {
  /** The distance between taps. Default 1. */
  dilation?: Sizes;
  /** Gives `[values, indices]`, with each winner's position in its flattened channel. Default false. */
  returnIndices?: Indices;
}

/** The options of average pooling. */
export interface AvgPoolOptions extends PoolOptions {
  /** Whether padding counts in the divisor. Default true. */
  countIncludePad?: boolean;
  /** Divides each window's sum by this instead. */
  divisorOverride?: number;
}

/** The maxima, with their positions if those were asked for. */
export type Pooled<Indices extends boolean> = Indices extends true ? [values: Tensor, indices: Tensor] : Tensor;

/** A window with one entry for each spatial dimension. */
export interface PoolWindow {
  readonly kernelSize: Shape;
  readonly stride: Shape;
  readonly padding: Shape;
  readonly ceilMode: boolean;
}

/** Checked options of max pooling. */
export interface MaxPoolSettings extends PoolWindow {
  readonly dilation: Shape;
  readonly returnIndices: boolean;
}

/** Checked options of average pooling. */
export interface AvgPoolSettings extends PoolWindow {
  readonly countIncludePad: boolean;
  readonly divisorOverride: number | undefined;
}

const WINDOW_DEFAULTS = { stride: undefined, padding: 0, ceilMode: false } as const;

function readWindow(
  op: string,
  rank: number,
  size: Sizes,
  { stride, padding = 0, ceilMode = false }: PoolOptions,
): PoolWindow {
  return {
    kernelSize: expandSizes(op, "kernelSize", size, rank, 1),
    stride: expandSizes(op, "stride", stride ?? size, rank, 1),
    padding: expandSizes(op, "padding", padding, rank, 0),
    ceilMode,
  };
}

/** Fills in and checks the options of max pooling over `rank` dimensions. */
export function readMaxPool(op: string, rank: number, kernelSize: Sizes, options?: MaxPoolOptions): MaxPoolSettings {
  const given = readOptions(op, options, { ...WINDOW_DEFAULTS, dilation: 1, returnIndices: false });
  const dilation = expandSizes(op, "dilation", given.dilation, rank, 1);
  return { ...readWindow(op, rank, kernelSize, given), dilation, returnIndices: given.returnIndices };
}

/** Fills in and checks the options of average pooling over `rank` dimensions. */
export function readAvgPool(op: string, rank: number, kernelSize: Sizes, options?: AvgPoolOptions): AvgPoolSettings {
  const given = readOptions(op, options, { ...WINDOW_DEFAULTS, countIncludePad: true, divisorOverride: undefined });
  const { countIncludePad, divisorOverride } = given;
  if (divisorOverride !== undefined && checkInteger(op, "divisorOverride", divisorOverride) === 0) {
    throw new RangeError(`${op}: divisorOverride must not be 0`);
  }
  return { ...readWindow(op, rank, kernelSize, given), countIncludePad, divisorOverride };
}

/** Max pooling of a batch or of one sample. */
export function runMaxPool(op: string, input: Tensor, settings: MaxPoolSettings): Pooled<boolean> {
  const rank = settings.kernelSize.length;
  const batched = checkRank(op, "the input", input, rank + 1, rank + 2).ndim === rank + 2;
  const { values, indices } = maxPool(op, batched ? input : input.unsqueeze(0), settings);
  const likeInput = (result: Tensor): Tensor => (batched ? result : result.squeeze(0));
  return settings.returnIndices ? [likeInput(values), likeInput(indices.to("int64"))] : likeInput(values);
}

function poolSums(op: string, batch: Tensor, window: PoolWindow): Tensor {
  const means = averagePool(op, batch, { ...window, countIncludePad: false });
  return window.kernelSize.reduce((sums, taps, dim) => {
    const covered = Array.from({ length: means.shape[dim + 2] }, (_, at) => {
      const start = at * window.stride[dim] - window.padding[dim];
      return Math.min(start + taps, batch.shape[dim + 2]) - Math.max(start, 0);
    });
    return sums.mul(vectorAlong(sums, dim + 2, covered));
  }, means);
}

/** Average pooling of a batch or of one sample. */
export function runAvgPool(op: string, input: Tensor, settings: AvgPoolSettings): Tensor {
  const { kernelSize, divisorOverride } = settings;
  return withBatch(op, input, kernelSize.length, (batch) =>
    divisorOverride === undefined
      ? averagePool(op, batch, settings)
      : poolSums(op, batch, settings).div(divisorOverride),
  );
}

function maxPoolOf(rank: number) {
  const op = `maxPool${rank}d`;
  return <Indices extends boolean = false>(input: Tensor, kernelSize: Sizes, options?: MaxPoolOptions<Indices>) =>
    runMaxPool(op, input, readMaxPool(op, rank, kernelSize, options)) as Pooled<Indices>;
}

function avgPoolOf(rank: number) {
  const op = `avgPool${rank}d`;
  return (input: Tensor, kernelSize: Sizes, options?: AvgPoolOptions): Tensor =>
    runAvgPool(op, input, readAvgPool(op, rank, kernelSize, options));
}

/** The largest value of each window of [N, C, L]. */
export const maxPool1d = maxPoolOf(1);
/** The largest value of each window of [N, C, H, W]. */
export const maxPool2d = maxPoolOf(2);
/** The largest value of each window of [N, C, D, H, W]. */
export const maxPool3d = maxPoolOf(3);
/** The mean of each window of [N, C, L]. */
export const avgPool1d = avgPoolOf(1);
/** The mean of each window of [N, C, H, W]. */
export const avgPool2d = avgPoolOf(2);
/** The mean of each window of [N, C, D, H, W]. */
export const avgPool3d = avgPoolOf(3);
