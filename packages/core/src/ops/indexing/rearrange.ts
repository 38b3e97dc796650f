import { bareDim, readOptions } from "../../checks/options.js";
import { checkInteger, checkIntegers } from "../../checks/values.js";
import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp } from "../../dispatch/op.js";
import { formatShape, normalizeDim, normalizeDims, type Shape } from "../../tensor/shape.js";
import { Tensor } from "../../tensor/tensor.js";
import { filledLike, range } from "../creation/fill.js";
import type { Dims } from "../reduction/dims.js";
import { cat } from "./join.js";
import type { DiagonalOptions } from "./masking.js";
import { checkIndex } from "./positions.js";

const flipKernel = declareKernel("flip", "out: out", "source: tensor", "dims: ints");

const flipOp = defineOp<[input: Tensor], { dims: readonly number[] }>({
  name: "flip",
  infer: ([{ shape, dtype }]) => [{ shape, dtype }],
  run: ([out], [input], { dims }) => flipKernel(out, input, dims),
  gradient: ([grad], _, { dims }) => [grad.flip(dims)],
});

/** A copy with the order along each of `dims` reversed. */
export function flip(this: Tensor, dims: Dims): Tensor {
  return apply(flipOp, [this], { dims: normalizeDims("flip", dims, this.ndim).filter((dim) => dim < this.ndim) })[0];
}

/** Shifts elements along `dims`, or along the flattened tensor. Those that leave one end enter at the other. */
export function roll(this: Tensor, shifts: number | readonly number[], options?: Dims | { dims?: Dims }): Tensor {
  const { dims } = readOptions("roll", bareDim<{ dims?: Dims }>(options, "dims"), { dims: undefined });
  if (dims === undefined) return this.flatten().roll(shifts, 0).reshape(this.shape);
  const [amounts, along] = [checkIntegers("roll", "shifts", [shifts].flat()), [dims].flat()];
  if (amounts.length !== along.length)
    throw new RangeError(`roll: got ${amounts.length} shifts for ${along.length} dims`);
  return amounts.reduce((rolled: Tensor, amount, index) => {
    const dim = normalizeDim("roll", along[index], this.ndim);
    const size = this.shape[dim];
    if (!size) return rolled.clone();
    const wrapped = ((amount % size) + size) % size;
    return cat(rolled.split([size - wrapped, wrapped], dim).reverse(), dim);
  }, this);
}

/** Tiles the tensor `repeats[i]` times along each dimension. Extra entries add leading dimensions. */
export function repeat(this: Tensor, repeats: Shape): Tensor {
  const added = checkIntegers("repeat", "repeats", repeats, 0).length - this.ndim;
  if (added < 0)
    throw new RangeError(
      `repeat: ${formatShape(this.shape)} needs at least ${this.ndim} repeats, got ${repeats.length}`,
    );
  const sizes = repeats.map((_, dim) => this.shape[dim - added] ?? 1);
  const tiles = this.reshape(sizes.flatMap((size) => [1, size])).expand(
    sizes.flatMap((size, dim) => [repeats[dim], size]),
  );
  return tiles.clone().view(sizes.map((size, dim) => size * repeats[dim]));
}

/** Position i, `counts[i]` times, for each i. */
function repeatedPositions(counts: Tensor): Tensor {
  if (counts.lt(0).any().item()) throw new RangeError("repeatInterleave: repeats cannot be negative");
  const total = counts.sum().item();
  // An output position belongs to as many inputs as have ended by then.
  return counts
    .cumsum(0)
    .bincount({ minlength: total + 1 })
    .narrow(0, 0, total)
    .cumsum(0);
}

function positionsToRepeat(op: string, like: Tensor, size: number, repeats: number | Tensor): Tensor {
  if (!(repeats instanceof Tensor)) {
    return range(like, size)
      .unsqueeze(1)
      .expand([size, checkInteger(op, "repeats", repeats, 0)])
      .flatten();
  }
  if (repeats.ndim > 1 || (repeats.numel() !== 1 && repeats.numel() !== size)) {
    throw new RangeError(`${op}: expected 1 or ${size} repeats, got the shape ${formatShape(repeats.shape)}`);
  }
  return repeatedPositions(checkIndex(op, repeats).expand([size]));
}

/**
 * Repeats each entry along `dim`, or of the flattened tensor: all equally often, or each by its own count. If
 * `outputSize` is given, the result must have that many entries.
 */
export function repeatInterleave(
  this: Tensor,
  repeats: number | Tensor,
  options?: number | { dim?: number; outputSize?: number },
): Tensor {
  const op = "repeatInterleave";
  const { dim, outputSize } = readOptions(op, bareDim<{ dim?: number; outputSize?: number }>(options), {
    dim: undefined,
    outputSize: undefined,
  });
  if (dim === undefined || this.ndim === 0)
    return this.flatten().repeatInterleave(repeats, { dim: dim ?? 0, outputSize });
  const positions = positionsToRepeat(op, this, this.shape[normalizeDim(op, dim, this.ndim)], repeats);
  if (outputSize !== undefined && checkInteger(op, "outputSize", outputSize, 0) !== positions.numel()) {
    throw new RangeError(`${op}: outputSize is ${outputSize}, but the repeats add up to ${positions.numel()}`);
  }
  return this.indexSelect(dim, positions);
}

/** A matrix with this vector on a diagonal, or a copy of a diagonal of this matrix. */
export function diag(this: Tensor, options?: DiagonalOptions): Tensor {
  const offset = checkInteger("diag", "diagonal", readOptions("diag", options, { diagonal: 0 }).diagonal);
  if (this.ndim === 2) return this.diagonal({ offset }).clone();
  if (this.ndim !== 1) throw new RangeError(`diag: expected a vector or a matrix, got ${formatShape(this.shape)}`);
  const size = this.shape[0] + Math.abs(offset);
  const matrix = filledLike(this, 0, [size, size]);
  matrix.diagonal({ offset }).copy_(this);
  return matrix;
}
