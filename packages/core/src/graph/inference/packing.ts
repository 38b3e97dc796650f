// Lays weights out as the register tile reads them. These operations take constants, so each runs once.

import { cpuBackend } from "../../device/backend.js";
import { defineOp } from "../../dispatch/op.js";
import { filledLike } from "../../ops/creation/fill.js";
import { tensor } from "../../ops/creation/from-data.js";
import { cat } from "../../ops/indexing/join.js";
import type { Tensor } from "../../tensor/tensor.js";

/** The float32 lanes of a vector, and the most vectors that a register tile is wide. */
const TILES = {
  avx512: { lanes: 16, vectors: 4 },
  avx2: { lanes: 8, vectors: 2 },
  neon: { lanes: 4, vectors: 4 },
  baseline: { lanes: 4, vectors: 2 },
};

/** The fewest panels that hold some filters, and the least width with which they do. */
export function panelsFor(filters: number): { panels: number; width: number } {
  const { lanes, vectors } = TILES[cpuBackend().addon.isa];
  const panels = Math.ceil(filters / (lanes * vectors));
  return { panels, width: Math.ceil(filters / panels / lanes) * lanes };
}

/** [filters, channels, height, width] as [panels, taps, channels, filters of a panel]. */
function pack(weight: Tensor): Tensor {
  const [filters, channels] = weight.shape;
  const { panels, width } = panelsFor(filters);
  const missing = panels * width - filters;
  const filled = missing === 0 ? weight : cat([weight, filledLike(weight, 0, weight.shape.with(0, missing))]);
  return filled.reshape([panels, width, channels, -1]).permute([0, 3, 2, 1]).clone();
}

/** The weights of `packedConvolutionOp`. */
export const packFiltersOp = defineOp<[weight: Tensor]>({
  name: "packFilters",
  decompose: ([weight]) => [pack(weight)],
  gradient: "constant",
});

/** The finite points of Winograd's method, by the side of a tile. `winograd_transforms.h` has the same. */
const POINTS = { 2: [0, 1, -1], 4: [0, Math.SQRT1_2, -Math.SQRT1_2, Math.SQRT2, -Math.SQRT2] };

/** Each row evaluates three taps at a point, and divides by its Lagrange denominator. The last is for infinity. */
function tapTransform(points: readonly number[]): number[][] {
  const rows = points.map((point) => {
    const denominator = points.reduce((product, other) => (other === point ? product : product * (point - other)), 1);
    return [1, point, point * point].map((power) => power / denominator);
  });
  return [...rows, [0, 0, 1]];
}

/** The weights of `winogradConvolutionOp`, for tiles of `side` × `side`: [panels, points, channels, filters of a panel]. */
export const packWinogradOp = defineOp<[weight: Tensor], { side: 2 | 4 }>({
  name: "packWinograd",
  decompose([weight], { side }) {
    const rows = tapTransform(POINTS[side]);
    const bothAxes = rows.flatMap((down) => rows.map((across) => down.flatMap((a) => across.map((b) => a * b))));
    const taps = pack(weight);
    const points = tensor(bothAxes, { dtype: "float32", device: "cpu" }).matmul(taps.flatten(2));
    return [points.view(taps.shape.with(1, bothAxes.length))];
  },
  gradient: "constant",
});
