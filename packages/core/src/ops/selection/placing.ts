// Reading and writing at listed or masked positions, under PyTorch's names.

import { bareDim, readOptions } from "../../checks/options.js";
import { broadcastShapes, formatShape, normalizeDim } from "../../tensor/shape.js";
import { Tensor } from "../../tensor/tensor.js";
import { asTensorLike, filledLike } from "../creation/fill.js";
import { assign } from "../elementwise/copy.js";
import type { Operand } from "../elementwise/promotion.js";
import { checkMask } from "../elementwise/where.js";
import {
  checkEntries,
  checkIndex,
  checkPositions,
  checkSource,
  flatNonzero,
  fromEitherEnd,
  spreadAlong,
} from "../indexing/positions.js";
import type { PutOptions } from "./subscript.js";

function flatPositions(op: string, x: Tensor, index: Tensor): Tensor {
  return fromEitherEnd(op, checkIndex(op, index), x.numel(), `${x.numel()} elements`).flatten();
}

/** The elements at these positions of the flattened tensor, in the shape of `index`. */
export function take(this: Tensor, index: Tensor): Tensor {
  return this.flatten()
    .indexSelect(0, flatPositions("take", this, index))
    .view(index.shape);
}

/** A copy with the elements of `source` written to these positions of the flattened tensor. */
export function put(this: Tensor, index: Tensor, source: Tensor, options?: PutOptions): Tensor {
  const { accumulate } = readOptions("put", options, { accumulate: false });
  const positions = flatPositions("put", this, index);
  const values = checkEntries("put", this.flatten(), 0, positions, checkSource("put", this, source).flatten());
  return this.flatten()[accumulate ? "scatterAdd" : "scatter"](0, positions, values).view(this.shape);
}

/** `gather` in which the other dimensions broadcast. Without `dim`, both tensors are flattened. */
export function takeAlongDim(this: Tensor, indices: Tensor, options?: number | { dim?: number }): Tensor {
  const op = "takeAlongDim";
  const { dim } = readOptions(op, bareDim<{ dim?: number }>(options), { dim: undefined });
  if (dim === undefined) return this.flatten().indexSelect(0, flatPositions(op, this, indices));
  if (checkIndex(op, indices).ndim !== this.ndim) {
    throw new RangeError(`${op}: indices of shape ${formatShape(indices.shape)} do not fit ${formatShape(this.shape)}`);
  }
  const at = normalizeDim(op, dim, this.ndim);
  if (this.ndim === 0) return this.take(indices);
  const shape = broadcastShapes(op, this.shape.with(at, 1), indices.shape.with(at, 1)).with(at, -1);
  const positions = fromEitherEnd(op, checkIndex(op, indices), this.shape[at], `dim ${dim}`);
  return this.expand(shape).gather(at, positions.expand(shape));
}

type Scatter = [dim: number, index: Tensor, source: Tensor];

function readCopy(op: string, x: Tensor, dim: number, index: Tensor, source: Tensor): Scatter {
  const at = normalizeDim(op, dim, x.ndim);
  const positions = checkPositions(op, x, index);
  const entries = checkEntries(op, x, at, positions, source);
  return [at, spreadAlong(positions, at, entries.shape), entries];
}

/** A copy whose entries along `dim` at the vector `index` are those of `source`. */
export function indexCopy(this: Tensor, dim: number, index: Tensor, source: Tensor): Tensor {
  return this.scatter(...readCopy("indexCopy", this, dim, index, source));
}

/** `indexCopy`, in place. */
export function indexCopy_(this: Tensor, dim: number, index: Tensor, source: Tensor): Tensor {
  return this.scatter_(...readCopy("indexCopy_", this, dim, index, source));
}

/** A mask, and not a scatter, so that a position that repeats counts once in the value's gradient. */
function readFill(op: string, x: Tensor, dim: number, index: Tensor, value: Operand): [mask: Tensor, value: Tensor] {
  const at = normalizeDim(op, dim, x.ndim);
  if (value instanceof Tensor && value.ndim > 0) {
    throw new RangeError(
      `${op}: the value must be a number or a 0-d tensor, got the shape ${formatShape(value.shape)}`,
    );
  }
  const size = x.shape[at] ?? 1;
  const positions = fromEitherEnd(op, checkPositions(op, x, index), size, `dim ${dim}`).flatten();
  const mask = filledLike(x, false, [size], "bool").scatter_(0, positions, true);
  return [spreadAlong(mask, at, x.shape), asTensorLike(value, x)];
}

/** A copy with `value` in all the entries along `dim` at the vector `index`. */
export function indexFill(this: Tensor, dim: number, index: Tensor, value: Operand): Tensor {
  return this.maskedFill(...readFill("indexFill", this, dim, index, value));
}

/** `indexFill`, in place. */
export function indexFill_(this: Tensor, dim: number, index: Tensor, value: Operand): Tensor {
  return this.maskedFill_(...readFill("indexFill_", this, dim, index, value));
}

/** A copy in which the elements where `mask` is true are, in order, the first elements of `source`. */
export function maskedScatter(this: Tensor, mask: Tensor, source: Tensor): Tensor {
  const op = "maskedScatter";
  const shape = broadcastShapes(op, this.shape, checkMask(op, mask).shape);
  const positions = flatNonzero(mask.expand(shape));
  if (checkSource(op, this, source).numel() < positions.numel()) {
    throw new RangeError(`${op}: the mask has ${positions.numel()} places, but the source ${source.numel()} elements`);
  }
  return this.expand(shape).flatten().scatter(0, positions, source.flatten()).view(shape);
}

/** `maskedScatter`, in place. */
export function maskedScatter_(this: Tensor, mask: Tensor, source: Tensor): Tensor {
  return assign("maskedScatter_", this, this.maskedScatter(mask, source));
}
