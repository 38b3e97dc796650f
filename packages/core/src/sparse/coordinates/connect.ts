import { formatShape, sameShape } from "../../tensor/shape.js";
import type { CoordinateMap } from "./coordinate-map.js";
import type { KernelMap } from "./kernel-map.js";
import { floorToGrid, spread } from "./lattice.js";
import { type PerAxis, perAxis, readWindow, type TapOptions, tapOffsets, windowKey } from "./window.js";

/** How a window moves over a sparse tensor, and at which sites it gives a result. */
export interface SparseWindowOptions extends TapOptions {
  /** How many times coarser the result's grid is; for a transposed convolution, finer. */
  stride?: PerAxis;
  /** The sites of the result, on its grid. */
  coordinates?: CoordinateMap;
  /** Gives a result at every site whose window holds an input, as a dense layer would. Default false. */
  expandCoordinates?: boolean;
}

/** The defaults of `SparseWindowOptions`. */
export const WINDOW_DEFAULTS = {
  stride: undefined,
  dilation: undefined,
  padding: undefined,
  region: undefined,
  coordinates: undefined,
  expandCoordinates: false,
} as const;

/** The sites of a result, and the inputs that each of them reads. */
export interface Connection {
  readonly output: CoordinateMap;
  readonly kernelMap: KernelMap;
}

function readGeometry(op: string, input: CoordinateMap, kernelSize: PerAxis, options: SparseWindowOptions) {
  if (options.coordinates !== undefined && options.expandCoordinates) {
    throw new TypeError(`${op}: give either coordinates or expandCoordinates, not both`);
  }
  const factors = perAxis(op, "stride", options.stride ?? 1, input.dimension, 1);
  return { factors, window: readWindow(op, input.dimension, kernelSize, options) };
}

/** Connects the sites of `input` to those of a convolution or a pooling of it. */
export function connect(
  op: string,
  input: CoordinateMap,
  kernelSize: PerAxis,
  options: SparseWindowOptions,
): Connection {
  const { factors, window } = readGeometry(op, input, kernelSize, options);
  const stride = input.stride.map((step, axis) => step * factors[axis]);
  const chooseOutput = (): CoordinateMap => {
    if (options.coordinates !== undefined) return input.checkCompatible(op, options.coordinates, stride);
    if (options.expandCoordinates) {
      return input.derive(`readers;${windowKey(window)}`, stride, (sites) =>
        spread(op, sites, tapOffsets(op, window, input.stride, sites).neg(), stride),
      );
    }
    return sameShape(stride, input.stride)
      ? input
      : input.derive("cells", stride, (sites) => floorToGrid(sites, stride));
  };
  const output = chooseOutput();
  return { output, kernelMap: input.pairWith(op, output, window) };
}

/** Connects the sites of `input` to those of a transposed convolution, through the map of the one that it undoes. */
export function connectTransposed(
  op: string,
  input: CoordinateMap,
  kernelSize: PerAxis,
  options: SparseWindowOptions,
): Connection {
  const { factors, window } = readGeometry(op, input, kernelSize, options);
  const stride = input.stride.map((step, axis) => step / factors[axis]);
  if (!stride.every(Number.isInteger)) {
    throw new RangeError(
      `${op}: the input's stride ${formatShape(input.stride)} must be a multiple of the stride ${formatShape(factors)}`,
    );
  }
  const chooseOutput = (): CoordinateMap => {
    if (options.coordinates !== undefined) return input.checkCompatible(op, options.coordinates, stride);
    const earlier = options.expandCoordinates ? undefined : input.lastWithStride(stride);
    return (
      earlier ??
      input.derive(`taps;${windowKey(window)}`, stride, (sites) =>
        spread(op, sites, tapOffsets(op, window, stride, sites), stride),
      )
    );
  };
  const output = chooseOutput();
  return { output, kernelMap: output.pairWith(op, input, window).transposed };
}
