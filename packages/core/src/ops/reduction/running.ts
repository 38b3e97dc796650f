// What changes from each element to the next along one dimension.

import { readOptions } from "../../checks/options.js";
import { checkInteger } from "../../checks/values.js";
import { withTemporaries } from "../../dispatch/temporaries.js";
import { normalizeDim } from "../../tensor/shape.js";
import { checkFloating, checkTensor, type Tensor } from "../../tensor/tensor.js";
import { range } from "../creation/fill.js";
import { inFullPrecision } from "../elementwise/precision.js";
import { cat } from "../indexing/join.js";
import { spreadAlong } from "../indexing/positions.js";
import { pickAlong, type ValuesAndIndices } from "../indexing/selection.js";
import { pairsApart, scanByDoubling } from "./doubling.js";

/** The options of `diff`. */
export interface DiffOptions {
  /** How many times to take differences. Default 1. */
  n?: number;
  /** Default: the last dimension. */
  dim?: number;
  /** Joined before the tensor first. */
  prepend?: Tensor;
  /** Joined after the tensor first. */
  append?: Tensor;
}

function runningBest(op: string, x: Tensor, dim: number, better: "maximum" | "minimum"): ValuesAndIndices {
  const at = normalizeDim(op, dim, x.ndim);
  const indices = withTemporaries(() => {
    const best = scanByDoubling(x, at, (earlier, later) => earlier[better](later));
    const records = spreadAlong(range(x, x.shape[at] ?? 1), at, x.shape).mul(x.eq(best).logicalOr(x.isnan()));
    return scanByDoubling(records, at, (earlier, later) => earlier.maximum(later));
  });
  return pickAlong(x, at, indices);
}

/** The running maximum along `dim`, and the last position that had it. NaN spreads. */
export function cummax(this: Tensor, dim: number): ValuesAndIndices {
  return runningBest("cummax", this, dim, "maximum");
}

/** The running minimum along `dim`, and the last position that had it. NaN spreads. */
export function cummin(this: Tensor, dim: number): ValuesAndIndices {
  return runningBest("cummin", this, dim, "minimum");
}

/** ln of the running sum of e^x along `dim`, without overflow. */
export function logcumsumexp(this: Tensor, dim: number): Tensor {
  const at = normalizeDim("logcumsumexp", dim, this.ndim);
  return inFullPrecision(checkFloating("logcumsumexp", this), (wide) =>
    scanByDoubling(wide, at, (earlier, later) => {
      // The gradient of logaddexp(−∞, −∞) is NaN, and would spread from masked elements to all the others.
      const isEmpty = earlier.isneginf().logicalAnd(later.isneginf());
      return earlier.maskedFill(isEmpty, 0).logaddexp(later).maskedFill(isEmpty, -Infinity);
    }),
  );
}

/** Each element minus the one before it along `dim`. For bool, whether they differ. */
export function diff(this: Tensor, options?: DiffOptions): Tensor {
  const op = "diff";
  const { n, dim, prepend, append } = readOptions(op, options, {
    n: 1,
    dim: -1,
    prepend: undefined,
    append: undefined,
  });
  if (this.ndim === 0) throw new RangeError(`${op}: expected at least one dimension, got a 0-d tensor`);
  const at = normalizeDim(op, dim, this.ndim);
  if (checkInteger(op, "n", n, 0) === 0) return this.clone();
  const parts = [prepend, this, append].filter((part) => part !== undefined);
  let result =
    parts.length === 1
      ? this
      : cat(
          parts.map((part) => checkTensor(op, part, "each of prepend and append")),
          at,
        );
  for (let round = 0; round < n && result.shape[at] > 0; round++) {
    const [earlier, later] = pairsApart(result, at, 1);
    result = result.dtype === "bool" ? later.ne(earlier) : later.sub(earlier);
  }
  return result;
}
