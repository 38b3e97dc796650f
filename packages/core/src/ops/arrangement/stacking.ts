// Ways to join tensors that first give each the dimensions that it lacks.

import { promoteTypes } from "../../device/dtype.js";
import { formatShape } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { filledLike } from "../creation/fill.js";
import { cat, checkTensors } from "../indexing/join.js";

function asRow(x: Tensor): Tensor {
  return x.ndim < 2 ? x.reshape([1, x.numel()]) : x;
}

/** Joins tensors side by side: along the second dimension, or the first if they are vectors. */
export function hstack(tensors: readonly Tensor[]): Tensor {
  const parts = checkTensors("hstack", tensors).map((x) => (x.ndim === 0 ? x.unsqueeze(0) : x));
  return cat(parts, parts[0].ndim === 1 ? 0 : 1);
}

/** Joins tensors along the first dimension. A vector counts as a row. */
export function vstack(tensors: readonly Tensor[]): Tensor {
  return cat(checkTensors("vstack", tensors).map(asRow));
}

/** Joins tensors along the third dimension. A vector counts as a row, and a matrix as one layer. */
export function dstack(tensors: readonly Tensor[]): Tensor {
  const layers = checkTensors("dstack", tensors).map((x) => (x.ndim < 3 ? asRow(x).unsqueeze(2) : x));
  return cat(layers, 2);
}

/** Joins tensors along the second dimension. A vector counts as a column. */
export function columnStack(tensors: readonly Tensor[]): Tensor {
  const columns = checkTensors("columnStack", tensors).map((x) => (x.ndim < 2 ? x.reshape([x.numel(), 1]) : x));
  return cat(columns, 1);
}

/** A matrix with these along its diagonal, and zeros elsewhere. A vector counts as a row. */
export function blockDiag(...tensors: Tensor[]): Tensor {
  const blocks = checkTensors("blockDiag", tensors).map(asRow);
  const odd = blocks.find(({ ndim }) => ndim > 2);
  if (odd) throw new RangeError(`blockDiag: expected at most 2 dimensions, got ${formatShape(odd.shape)}`);
  const dtype = blocks.map((block) => block.dtype).reduce(promoteTypes);
  const width = blocks.reduce((total, { shape }) => total + shape[1], 0);
  let filled = 0;
  const bands = blocks.map((block) => {
    const [rows, columns] = block.shape;
    const gaps = [filled, width - filled - columns].map((gap) => filledLike(block, 0, [rows, gap], dtype));
    filled += columns;
    return cat([gaps[0], block, gaps[1]], 1);
  });
  return cat(bands);
}
