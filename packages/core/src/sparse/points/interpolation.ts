import { accumulatorType } from "../../device/dtype.js";
import { filledLike } from "../../ops/creation/fill.js";
import { cat } from "../../ops/indexing/join.js";
import type { Tensor } from "../../tensor/tensor.js";
import type { CoordinateMap } from "../coordinates/coordinate-map.js";
import { coordinateRow, floorToGrid } from "../coordinates/lattice.js";
import { readPointCells } from "./point-set.js";

/** The work doubles with each axis, so more would not end in useful time. */
const MAX_DIMENSION = 16;

/** For each fractional row of `coordinates`, the multilinear blend of the sites around it. Absent sites add nothing. */
export function interpolateSites(op: string, features: Tensor, map: CoordinateMap, coordinates: Tensor): Tensor {
  const { stride, dimension } = map;
  if (dimension > MAX_DIMENSION) throw new RangeError(`${op}: ${dimension} axes are more than ${MAX_DIMENSION}`);
  const firstCorner = floorToGrid(readPointCells(op, coordinates, dimension), stride);
  const dtype = accumulatorType(features.dtype);
  const offsets = coordinates.to("float64").sub(firstCorner);
  const fractions = offsets
    .div(coordinateRow(1, stride, offsets))
    .to(dtype)
    .split(1, 1)
    .slice(1);
  const shares = fractions.map((fraction) => [fraction.neg().add(1), fraction]);
  // Row 0 stands for every absent site.
  const rows = cat([filledLike(features, 0, [1, features.shape[1]]), features]).to(dtype);
  let blend = filledLike(rows, 0, [coordinates.shape[0], features.shape[1]]);
  for (let corner = 0; corner < 2 ** dimension; corner++) {
    const sides = stride.map((_, axis) => (corner >> axis) & 1);
    const steps = sides.map((side, axis) => side * stride[axis]);
    const found = map.indicesOf(firstCorner.add(coordinateRow(0, steps, firstCorner)));
    const weight = sides.map((side, axis) => shares[axis][side]).reduce((product, share) => product.mul(share));
    blend = blend.addcmul(rows.indexSelect(0, found.add(1)), weight);
  }
  return blend.to(features.dtype);
}
