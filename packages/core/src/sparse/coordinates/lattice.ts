// Arithmetic on rows of [batch index, …position]. It is done in int64, so that leaving int32 is an error, not a wrap.
import { tensor } from "../../ops/creation/from-data.js";
import { flatNonzero } from "../../ops/indexing/positions.js";
import { formatShape, type Shape } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { checkBounds, checkCount, checkIntegerTensor, MAX_INDEX } from "../indices.js";

/** One row of int64 that broadcasts against coordinates. */
export function coordinateRow(batch: number, position: Shape, like: Tensor): Tensor {
  return tensor([batch, ...position], { dtype: "int64", device: like.device });
}

/** Coordinates as contiguous int32, or an error unless they are an integer [sites, 1 + dimension] that fits. */
export function readCoordinates(op: string, coordinates: unknown, dimension?: number): Tensor {
  const rows = checkIntegerTensor(op, "the coordinates", coordinates);
  if (rows.ndim !== 2 || rows.shape[1] < 2 || (dimension !== undefined && rows.shape[1] !== 1 + dimension)) {
    throw new RangeError(
      `${op}: expected coordinates of shape [sites, 1 + ${dimension ?? "dimension"}], with the batch index first, got ${formatShape(rows.shape)}`,
    );
  }
  if (rows.dtype === "int64") checkBounds(op, "each coordinate", rows, -MAX_INDEX - 1, MAX_INDEX);
  return rows.to("int32").contiguous();
}

function isUnit(stride: Shape): boolean {
  return stride.every((step) => step === 1);
}

function offGrid(coordinates: Tensor, stride: Shape): Tensor {
  const remainders = coordinates.remainder(coordinateRow(1, stride, coordinates));
  return remainders.ne(0).any(1);
}

/** Throws unless every position is a multiple of `stride`. */
export function checkOnGrid(op: string, coordinates: Tensor, stride: Shape): void {
  if (isUnit(stride) || !offGrid(coordinates, stride).any().item()) return;
  throw new RangeError(`${op}: each position must be a multiple of the stride ${formatShape(stride)}`);
}

/** Rounds each position down to a multiple of `stride`. */
export function floorToGrid(coordinates: Tensor, stride: Shape): Tensor {
  return coordinates.sub(coordinates.remainder(coordinateRow(1, stride, coordinates)));
}

/** Every site plus every offset, with repeats, but only where that is a multiple of `stride`. */
export function spread(op: string, coordinates: Tensor, offsets: Tensor, stride: Shape): Tensor {
  checkCount(op, "candidate sites", coordinates.shape[0] * offsets.shape[0]);
  const reached = coordinates.to("int64").unsqueeze(1).add(offsets.to("int64")).flatten({ endDim: 1 });
  return isUnit(stride) ? reached : reached.indexSelect(0, flatNonzero(offGrid(reached, stride).logicalNot()));
}
