import type { Tensor } from "@x/core";
import {
  checkChoice,
  checkFloating,
  checkInteger,
  checkPositive,
  expandSizes,
  formatShape,
  inFullPrecision,
  readOptions,
} from "@x/core/internal";
import { checkRank } from "../../checks.js";
import { adaptiveAvgPool } from "../pooling/adaptive-pooling.js";
import { checkListable, type Sizes, takeAlong, vectorAlong } from "../spatial.js";
import { type Axis, antialiasedTaps, cubic, nearestPositions, pointTaps, type Tap, TRIANGLE } from "./resampling.js";

/** The number of spatial dimensions that each mode is for, or null for any. */
const MODE_RANKS = {
  nearest: null,
  "nearest-exact": null,
  area: null,
  linear: 1,
  bilinear: 2,
  bicubic: 2,
  trilinear: 3,
};

/** How `interpolate` finds values between pixels. */
export type InterpolationMode = keyof typeof MODE_RANKS;

/** The options of `interpolate`. Exactly one of `size` and `scaleFactor` is needed. */
export interface InterpolateOptions {
  /** The spatial size of the output. */
  size?: Sizes;
  /** Multiplies the spatial size, which is then rounded down. */
  scaleFactor?: Sizes;
  /** Default `"nearest"`. */
  mode?: InterpolationMode;
  /** Lines up the centres of the corner pixels rather than their outer edges. Default false. */
  alignCorners?: boolean;
  /** Samples at the ratio of the rounded sizes rather than at `scaleFactor`. Default false. */
  recomputeScaleFactor?: boolean;
  /** Filters before shrinking, as Pillow does. For `"bilinear"` and `"bicubic"`. Default false. */
  antialias?: boolean;
}

/** `InterpolateOptions` with their defaults. */
export type InterpolateSettings = InterpolateOptions & Required<Omit<InterpolateOptions, "size" | "scaleFactor">>;

/** Fills in the options of `interpolate`, and checks what can be checked without an input. */
export function readInterpolateOptions(op: string, options: InterpolateOptions | undefined): InterpolateSettings {
  const settings = readOptions(op, options, {
    size: undefined,
    scaleFactor: undefined,
    mode: "nearest",
    alignCorners: false,
    recomputeScaleFactor: false,
    antialias: false,
  });
  const rank = MODE_RANKS[checkChoice(op, "mode", settings.mode, Object.keys(MODE_RANKS) as InterpolationMode[])];
  if ((settings.size === undefined) === (settings.scaleFactor === undefined)) {
    throw new TypeError(`${op}: expected either size or scaleFactor`);
  }
  if (settings.alignCorners && rank === null)
    throw new TypeError(`${op}: the mode "${settings.mode}" has no alignCorners`);
  if (settings.antialias && rank !== 2) throw new TypeError(`${op}: antialias needs the mode "bilinear" or "bicubic"`);
  return settings;
}

function planAxes(op: string, sizes: readonly number[], settings: InterpolateSettings): Axis[] {
  const { size, scaleFactor, mode, alignCorners, recomputeScaleFactor, antialias } = settings;
  const factors = Array.isArray(scaleFactor) ? scaleFactor : sizes.map(() => scaleFactor);
  if (factors.length !== sizes.length) {
    throw new RangeError(`${op}: scaleFactor must be one number or ${sizes.length}, got ${formatShape(factors)}`);
  }
  const scaled = (length: number, dim: number): number =>
    checkInteger(op, "each output size", Math.floor(length * checkPositive(op, "scaleFactor", factors[dim])), 1);
  const outputSizes = size === undefined ? sizes.map(scaled) : expandSizes(op, "size", size, sizes.length, 1);
  return outputSizes.map((outputSize, dim) => {
    checkListable(op, outputSize);
    const inputSize = checkInteger(op, "each input size", sizes[dim], 1);
    let step = size === undefined && !recomputeScaleFactor ? 1 / factors[dim] : inputSize / outputSize;
    if (antialias) checkListable(op, inputSize);
    // A factor too small to change the size has no effect in PyTorch, except on plain bicubic sampling.
    if (outputSize === inputSize && (mode !== "bicubic" || antialias)) step = 1;
    if (alignCorners) step = outputSize > 1 ? (inputSize - 1) / (outputSize - 1) : 0;
    return { inputSize, outputSize, step, alignCorners };
  });
}

function blend(input: Tensor, dim: number, taps: readonly Tap[]): Tensor {
  return taps
    .map(({ positions, weights }) => takeAlong(input, dim, positions).mul(vectorAlong(input, dim, weights)))
    .reduce((sum, term) => sum.add(term));
}

/** Resizes the one to three spatial dimensions of [N, C, …]. */
export function interpolate(input: Tensor, options: InterpolateOptions): Tensor {
  const op = "interpolate";
  const settings = readInterpolateOptions(op, options);
  const { mode, antialias } = settings;
  const rank = MODE_RANKS[mode];
  checkRank(op, `the input of the mode "${mode}"`, input, 2 + (rank ?? 1), 2 + (rank ?? 3));
  const axes = planAxes(op, input.shape.slice(2), settings);
  if (mode === "area")
    return adaptiveAvgPool(
      op,
      axes.length,
      input,
      axes.map(({ outputSize }) => outputSize),
    );
  if (rank === null) {
    const offset = mode === "nearest" ? 0 : 0.5;
    return axes.reduceRight((resized, axis, dim) => takeAlong(resized, dim + 2, nearestPositions(axis, offset)), input);
  }
  const filter = mode === "bicubic" ? cubic(antialias ? -0.5 : -0.75) : TRIANGLE;
  const tapsOf = antialias ? antialiasedTaps : pointTaps;
  return inFullPrecision(checkFloating(op, input), (wide) =>
    axes.reduceRight((resized, axis, dim) => blend(resized, dim + 2, tapsOf(axis, filter)), wide),
  );
}
