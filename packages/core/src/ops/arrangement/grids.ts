// Several tensors, spread to one shape.

import { readOptions } from "../../checks/options.js";
import { checkChoice } from "../../checks/values.js";
import { formatShape } from "../../tensor/shape.js";
import { commonDType, type Tensor } from "../../tensor/tensor.js";
import { resultShape } from "../elementwise/promotion.js";
import { checkTensors, stack } from "../indexing/join.js";
import { spreadAlong } from "../indexing/positions.js";

/** The options of `meshgrid`. */
export interface MeshgridOptions {
  /** `"xy"` swaps the first two dimensions, as for an image's columns and rows. Default `"ij"`. */
  indexing?: "ij" | "xy";
}

/** Views of the tensors in the shape that they all broadcast to. */
export function broadcastTensors(...tensors: Tensor[]): Tensor[] {
  const shape = resultShape("broadcastTensors", checkTensors("broadcastTensors", tensors));
  return tensors.map((tensor) => tensor.expand(shape));
}

function grids(op: string, vectors: readonly Tensor[], isSwapped: boolean): Tensor[] {
  const odd = checkTensors(op, vectors).find(({ ndim }) => ndim > 1);
  if (odd) throw new RangeError(`${op}: expected vectors, got the shape ${formatShape(odd.shape)}`);
  commonDType(op, vectors[0], ...vectors);
  const dims = vectors.map((_, at) => (isSwapped && at < 2 && vectors.length > 1 ? 1 - at : at));
  const shape = dims.map((dim) => vectors[dim].numel());
  return vectors.map((vector, at) => spreadAlong(vector, dims[at], shape));
}

/** For each vector, a view of it along its own dimension of the grid that they span together. */
export function meshgrid(tensors: readonly Tensor[], options?: MeshgridOptions): Tensor[] {
  const { indexing } = readOptions("meshgrid", options, { indexing: "ij" });
  return grids("meshgrid", tensors, checkChoice("meshgrid", "indexing", indexing, ["ij", "xy"]) === "xy");
}

/** A row for every way to take one element of each vector. A single vector stays a vector. */
export function cartesianProd(...tensors: Tensor[]): Tensor {
  const columns = grids("cartesianProd", tensors, false).map((grid) => grid.flatten());
  return columns.length === 1 ? columns[0] : stack(columns, 1);
}
