import { type Tensor, tensor } from "@x/core";
import { checkRank } from "../checks.js";

/** One size for every spatial dimension, or one for each. */
export type Sizes = number | readonly number[];

/** Runs `body` on [batch, channels, …] with `rank` spatial dimensions. A single sample may come without its batch. */
export function withBatch(op: string, input: Tensor, rank: number, body: (batch: Tensor) => Tensor): Tensor {
  checkRank(op, "the input", input, rank + 1, rank + 2);
  return input.ndim === rank + 2 ? body(input) : body(input.unsqueeze(0)).squeeze(0);
}

/** Positions and weights along a dimension are listed on the JavaScript heap, which running out of ends the process. */
const LONGEST_LISTED = 2 ** 23;

/** Returns `length`, or throws if a dimension is too long to list its positions. */
export function checkListable(op: string, length: number): number {
  if (length <= LONGEST_LISTED) return length;
  throw new RangeError(`${op}: a dimension of ${length} elements is too long; at most ${LONGEST_LISTED} are supported`);
}

/** The slices of `input` at these positions along `dim`. */
export function takeAlong(input: Tensor, dim: number, positions: readonly number[]): Tensor {
  return input.indexSelect(dim, tensor(positions, { dtype: "int64", device: input.device }));
}

/** `values` as a tensor like `like` that broadcasts along its dimension `dim`. */
export function vectorAlong(like: Tensor, dim: number, values: readonly number[]): Tensor {
  const shape = like.shape.slice(dim).map((_, after) => (after === 0 ? values.length : 1));
  return tensor(values, { shape, dtype: like.dtype, device: like.device });
}
