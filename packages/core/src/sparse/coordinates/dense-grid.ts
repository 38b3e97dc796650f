import { filledLike } from "../../ops/creation/fill.js";
import { flatNonzero } from "../../ops/indexing/positions.js";
import { checkShape, contiguousStrides, countElements, formatShape, type Shape } from "../../tensor/shape.js";
import { checkFloating, type Tensor } from "../../tensor/tensor.js";
import { MAX_INDEX } from "../indices.js";
import { CoordinateMap } from "./coordinate-map.js";
import { coordinateRow } from "./lattice.js";
import { type PerAxis, perAxis } from "./window.js";

/** Where a dense tensor lies. Its cell i is at the position `origin + i · stride`. */
export interface DenseGridOptions {
  /** The position of the first cell, a multiple of the stride. Default 0. */
  origin?: PerAxis;
}

function readOrigin(op: string, origin: PerAxis, stride: Shape): Shape {
  const position = perAxis(op, "origin", origin, stride.length, -MAX_INDEX - 1);
  if (position.every((start, axis) => start % stride[axis] === 0)) return position;
  throw new RangeError(
    `${op}: origin ${formatShape(position)} must be a multiple of the stride ${formatShape(stride)}`,
  );
}

/** The cells of [batch, channels, …] that are not zero in every channel, and their features. */
export function gatherCells(op: string, dense: Tensor, origin: PerAxis, step: PerAxis): [Tensor, CoordinateMap] {
  if (checkFloating(op, dense).ndim < 3) {
    throw new RangeError(
      `${op}: expected [batch, channels, …] with at least one axis, got ${formatShape(dense.shape)}`,
    );
  }
  const stride = perAxis(op, "stride", step, dense.ndim - 2, 1);
  const start = coordinateRow(0, readOrigin(op, origin, stride), dense);
  const occupied = dense.ne(0).any(1);
  const cells = occupied.nonzero();
  const coordinates = cells.mul(coordinateRow(1, stride, dense)).add(start);
  const features = dense.movedim(1, -1).flatten({ endDim: -2 }).indexSelect(0, flatNonzero(occupied));
  return [features, new CoordinateMap(coordinates, { stride, batchSize: dense.shape[0] })];
}

/** The lowest and the highest cell along each axis; 0 and -1 without any. */
function cellBounds(cells: Tensor): [lowest: number[], highest: number[]] {
  const positions = cells.slice(1, { start: 1 });
  if (cells.shape[0] === 0) return [Array(positions.shape[1]).fill(0), Array(positions.shape[1]).fill(-1)];
  return [positions.amin(0).toArray() as number[], positions.amax(0).toArray() as number[]];
}

/** Writes features into zeros of [batch, channels, …sizes]. The sizes default to the least that hold every site. */
export function scatterCells(
  op: string,
  features: Tensor,
  map: CoordinateMap,
  origin: PerAxis,
  size?: PerAxis,
): Tensor {
  const { stride, table, batchSize } = map;
  const start = readOrigin(op, origin, stride);
  const cells = table.keys
    .sub(coordinateRow(0, start, features))
    .div(coordinateRow(1, stride, features), { roundingMode: "floor" });
  const [lowest, highest] = cellBounds(cells);
  const positionOf = (cell: Shape): string => formatShape(cell.map((at, axis) => start[axis] + at * stride[axis]));
  if (lowest.some((cell) => cell < 0)) {
    throw new RangeError(
      `${op}: sites lie before the origin ${formatShape(start)}; pass { origin: ${positionOf(lowest)} }`,
    );
  }
  const needed = highest.map((cell) => cell + 1);
  const sizes = perAxis(op, "size", size ?? needed, map.dimension, 0);
  if (needed.some((cells, axis) => cells > sizes[axis])) {
    throw new RangeError(`${op}: the sites need a size of ${formatShape(needed)}, got ${formatShape(sizes)}`);
  }
  const shape = checkShape(op, [batchSize, ...sizes, features.shape[1]]);
  const [batchStep, ...steps] = contiguousStrides([batchSize, ...sizes]);
  const rows = cells.mul(coordinateRow(batchStep, steps, cells)).sum(1);
  const grid = filledLike(features, 0, [batchSize * countElements(sizes), features.shape[1]]);
  return grid.indexAdd_(0, rows, features).view(shape).movedim(-1, 1).contiguous();
}
