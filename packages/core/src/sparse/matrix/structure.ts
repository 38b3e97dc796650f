import { checkIntegers } from "../../checks/values.js";
import { formatShape, sameShape } from "../../tensor/shape.js";
import { checkFloating, type Tensor } from "../../tensor/tensor.js";
import { checkBounds, checkCount, checkIntegerTensor, copyAsInt32 } from "../indices.js";
import { Pattern } from "./pattern.js";
import { type MatrixShape, Triplets } from "./triplets.js";

/** Returns a copy of a user's shape, or throws if no sparse matrix can have it. */
export function checkMatrixShape(op: string, shape: unknown): MatrixShape {
  const sizes = checkIntegers(op, "the shape", shape, 0);
  if (sizes.length !== 2) throw new RangeError(`${op}: expected a matrix, got the shape ${formatShape(sizes)}`);
  return [checkCount(op, "rows", sizes[0]), checkCount(op, "columns", sizes[1])];
}

/** The length of `values`, or an error unless it is a floating-point vector. */
export function countValues(op: string, values: Tensor): number {
  if (checkFloating(op, values, "the values").ndim === 1) return checkCount(op, "entries", values.numel());
  throw new RangeError(`${op}: the values must be a vector, got the shape ${formatShape(values.shape)}`);
}

function checkIndices(op: string, name: string, indices: Tensor, shape: readonly number[]): Tensor {
  if (sameShape(checkIntegerTensor(op, name, indices).shape, shape)) return indices;
  throw new RangeError(`${op}: expected ${name} of shape ${formatShape(shape)}, got ${formatShape(indices.shape)}`);
}

function readPositions(op: string, name: string, positions: Tensor, size: number): Tensor {
  checkBounds(op, name, positions, 0, size - 1);
  return copyAsInt32(positions);
}

/** Checks and copies a user's COO indices. */
export function readTriplets(op: string, indices: Tensor, entries: number, shape: MatrixShape): Triplets {
  const [rows, columns] = checkIndices(op, "indices", indices, [2, entries]).unbind(0);
  return new Triplets(
    readPositions(op, "each row index", rows, shape[0]),
    readPositions(op, "each column index", columns, shape[1]),
    shape,
  );
}

/** The row-major position of each entry, as int64. */
export function flatPositions(rows: Tensor, columns: Tensor, shape: MatrixShape): Tensor {
  return rows.to("int64").mul(shape[1]).add(columns);
}

/** Checks and copies a user's CSR indices. */
export function readPattern(
  op: string,
  offsets: Tensor,
  indices: Tensor,
  entries: number,
  shape: MatrixShape,
): Pattern {
  const pattern = new Pattern(
    readPositions(op, "crowIndices", checkIndices(op, "crowIndices", offsets, [shape[0] + 1]), entries + 1),
    readPositions(op, "colIndices", checkIndices(op, "colIndices", indices, [entries]), shape[1]),
    shape[1],
  );
  const [first, last] = [0, -1].map((end) => pattern.offsets.select(0, end).item());
  if (first !== 0 || last !== entries || pattern.rowLengths().lt(0).any().item()) {
    throw new RangeError(`${op}: crowIndices must go from 0 to the number of values, ${entries}, and never fall`);
  }
  const positions = flatPositions(pattern.rowIndices(), pattern.indices, shape);
  if (
    positions
      .slice(0, { start: 1 })
      .le(positions.slice(0, { stop: -1 }))
      .any()
      .item()
  ) {
    throw new RangeError(`${op}: colIndices must rise within each row; SparseMatrix.coo takes entries in any order`);
  }
  return pattern;
}
