// Which input elements each element of a resized axis is blended from, by ONNX's rules.

/** One axis of a `Resize`. */
export interface Axis {
  readonly inputSize: number;
  readonly outputSize: number;
  readonly scale: number;
  /** The length whose ends `align_corners` puts on those of the input. It need not be whole. */
  readonly alignedSize: number;
  /** The region of interest, as fractions of the input. */
  readonly start: number;
  readonly end: number;
}

const halfPixel = (at: number, { scale }: Axis): number => (at + 0.5) / scale - 0.5;

/** Where an output position lies in the input, for each `coordinate_transformation_mode`. */
export const COORDINATES = {
  half_pixel: halfPixel,
  half_pixel_symmetric: (at, axis) => halfPixel(at, axis) + (axis.inputSize - axis.outputSize / axis.scale) / 2,
  pytorch_half_pixel: (at, axis) => (axis.outputSize > 1 ? halfPixel(at, axis) : 0),
  tf_half_pixel_for_nn: (at, { scale }) => (at + 0.5) / scale,
  asymmetric: (at, { scale }) => at / scale,
  align_corners: (at, { inputSize, alignedSize }) => (alignedSize > 1 ? (at * (inputSize - 1)) / (alignedSize - 1) : 0),
  tf_crop_and_resize: (at, { inputSize, outputSize, start, end }) =>
    (inputSize - 1) * (outputSize > 1 ? start + (at * (end - start)) / (outputSize - 1) : (start + end) / 2),
} satisfies Record<string, (at: number, axis: Axis) => number>;

/** The element that is nearest to a position, for each `nearest_mode`. */
export const ROUNDINGS = {
  round_prefer_floor: (position) => Math.ceil(position - 0.5),
  round_prefer_ceil: (position) => Math.floor(position + 0.5),
  floor: Math.floor,
  ceil: Math.ceil,
} satisfies Record<string, (position: number) => number>;

/** How the elements around a position are weighted. */
export interface Filter {
  /** The parameter of the cubic filter, or null for the linear one. */
  readonly cubicCoefficient: number | null;
  readonly antialias: boolean;
  readonly excludesOutside: boolean;
}

function weightAt(distance: number, a: number | null): number {
  if (a === null) return Math.max(1 - distance, 0);
  if (distance <= 1) return (a + 2) * distance ** 3 - (a + 3) * distance ** 2 + 1;
  return distance < 2 ? a * (distance - 1) * (distance - 2) ** 2 : 0;
}

/** The index of the element that stands in for one outside the input. */
export function clampIndex(index: number, { inputSize }: Axis): number {
  return Math.min(Math.max(index, 0), inputSize - 1);
}

/** For each tap of the filter, the element that it reads for each of `positions`, and its weight there. */
export function tapsAt(
  positions: readonly number[],
  axis: Axis,
  filter: Filter,
): { indices: number[]; weights: number[] }[] {
  const stretch = filter.antialias ? Math.max(1 / axis.scale, 1) : 1;
  const radius = Math.ceil((filter.cubicCoefficient === null ? 1 : 2) * stretch);
  const taps = Array.from({ length: 2 * radius }, (_, tap) => {
    const reads = positions.map((position) => Math.floor(position) + tap + 1 - radius);
    const weights = reads.map((read, at) =>
      filter.excludesOutside && read !== clampIndex(read, axis)
        ? 0
        : weightAt(Math.abs(read - positions[at]) / stretch, filter.cubicCoefficient),
    );
    return { indices: reads.map((read) => clampIndex(read, axis)), weights };
  });
  const totals = positions.map((_, at) => taps.reduce((sum, { weights }) => sum + weights[at], 0) || 1);
  return taps.map(({ indices, weights }) => ({ indices, weights: weights.map((weight, at) => weight / totals[at]) }));
}
