import type { Shape, Tensor } from "@x/core";
import { convolution, expandSizes, expandWindow, readOptions, transposedConvolution } from "@x/core/internal";
import { checkRank } from "../../checks.js";
import { type Sizes, withBatch } from "../spatial.js";

/** Widths for both sides, `"valid"` for none, or `"same"` to keep the size at a stride of 1. */
export type ConvPadding = Sizes | "same" | "valid";

/** How a convolution's window moves. */
export interface ConvGeometry {
  /** Default 1. */
  stride?: Sizes;
  /** Default 0. */
  padding?: ConvPadding;
  /** The distance between taps. Default 1. */
  dilation?: Sizes;
  /** Splits the channels into this many independent convolutions. Default 1. */
  groups?: number;
}

/** How a transposed convolution's window moves. */
export interface ConvTransposeGeometry extends ConvGeometry {
  /** What is cut from both sides of the output. Default 0. */
  padding?: Sizes;
  /** What is added to the end of the output, since several sizes have the same convolution. Default 0. */
  outputPadding?: Sizes;
}

/** The bias of a function's call. */
export interface BiasOption {
  /** One value for each output channel. */
  bias?: Tensor | null;
}

/** The defaults of `ConvGeometry`. */
export const GEOMETRY_DEFAULTS = { stride: 1, padding: 0, dilation: 1, groups: 1 } as const;

/** A geometry with one entry for each spatial dimension. */
export interface ResolvedGeometry {
  stride: Shape;
  padding: Shape;
  paddingAfter: Shape;
  dilation: Shape;
  groups: number;
}

/** Spells out a geometry for a window of `kernelSize`. */
export function resolveGeometry(op: string, kernelSize: Shape, geometry: Required<ConvGeometry>): ResolvedGeometry {
  return { ...expandWindow(op, kernelSize, geometry), groups: geometry.groups };
}

type Convolve<Geometry> = (input: Tensor, weight: Tensor, options?: Geometry & BiasOption) => Tensor;

function kernelSizeOf(op: string, weight: Tensor, rank: number): Shape {
  return checkRank(op, "the weight", weight, rank + 2).shape.slice(2);
}

function convolve(rank: number): Convolve<ConvGeometry> {
  const op = `conv${rank}d`;
  return (input, weight, options) => {
    const settings = readOptions(op, options, { bias: null, ...GEOMETRY_DEFAULTS });
    const geometry = resolveGeometry(op, kernelSizeOf(op, weight, rank), settings);
    return withBatch(op, input, rank, (batch) => convolution(op, batch, weight, settings.bias, geometry));
  };
}

function convolveTransposed(rank: number): Convolve<ConvTransposeGeometry> {
  const op = `convTranspose${rank}d`;
  return (input, weight, options) => {
    const settings = readOptions(op, options, { bias: null, outputPadding: 0, ...GEOMETRY_DEFAULTS });
    const padding = expandSizes(op, "padding", settings.padding, rank, 0);
    const geometry = {
      ...resolveGeometry(op, kernelSizeOf(op, weight, rank), { ...settings, padding }),
      outputPadding: expandSizes(op, "outputPadding", settings.outputPadding, rank, 0),
    };
    return withBatch(op, input, rank, (batch) => transposedConvolution(op, batch, weight, settings.bias, geometry));
  };
}

/** Cross-correlates [N, C, L] with a weight of [filters, C / groups, k]. */
export const conv1d = convolve(1);
/** Cross-correlates [N, C, H, W] with a weight of [filters, C / groups, kH, kW]. */
export const conv2d = convolve(2);
/** Cross-correlates [N, C, D, H, W] with a weight of [filters, C / groups, kD, kH, kW]. */
export const conv3d = convolve(3);
/** The adjoint of `conv1d`, for a weight of [C, filters / groups, k]. */
export const convTranspose1d = convolveTransposed(1);
/** The adjoint of `conv2d`, for a weight of [C, filters / groups, kH, kW]. */
export const convTranspose2d = convolveTransposed(2);
/** The adjoint of `conv3d`, for a weight of [C, filters / groups, kD, kH, kW]. */
export const convTranspose3d = convolveTransposed(3);
