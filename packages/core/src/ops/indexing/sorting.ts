import { bareDim, readOptions } from "../../checks/options.js";
import { checkInteger } from "../../checks/values.js";
import { normalizeDim } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { pickAlong, sortedPositions, type ValuesAndIndices } from "./selection.js";

/** The options of `sort` and `argsort`. */
export interface SortOptions {
  /** Default: the last dimension. */
  dim?: number;
  /** Default false. */
  descending?: boolean;
  /** Accepted as in PyTorch. Equal elements always keep their order. */
  stable?: boolean;
}

/** The options of `topk`. */
export interface TopkOptions {
  /** Default: the last dimension. */
  dim?: number;
  /** False takes the smallest. Default true. */
  largest?: boolean;
  /** Accepted as in PyTorch. The result is always sorted. */
  sorted?: boolean;
}

const SORT_DEFAULTS = { dim: -1, descending: false, stable: false };

/** The positions that sort the tensor along `dim`. NaN counts as largest. */
export function argsort(this: Tensor, options?: number | SortOptions): Tensor {
  const { dim, descending } = readOptions("argsort", bareDim<SortOptions>(options), SORT_DEFAULTS);
  return sortedPositions("argsort", this, dim, descending);
}

/** Sorts along `dim`, and gives each value's former position. NaN counts as largest. */
export function sort(this: Tensor, options?: number | SortOptions): ValuesAndIndices {
  const { dim, descending } = readOptions("sort", bareDim<SortOptions>(options), SORT_DEFAULTS);
  return pickAlong(this, dim, sortedPositions("sort", this, dim, descending));
}

/** The `k` largest values along `dim`, in order, and their positions. */
export function topk(this: Tensor, k: number, options?: number | TopkOptions): ValuesAndIndices {
  const { dim, largest } = readOptions("topk", bareDim<TopkOptions>(options), { dim: -1, largest: true, sorted: true });
  const length = this.shape[normalizeDim("topk", dim, this.ndim)] ?? 1;
  if (checkInteger("topk", "k", k, 0) > length)
    throw new RangeError(`topk: k is ${k}, but dim ${dim} has size ${length}`);
  return pickAlong(this, dim, sortedPositions("topk", this, dim, largest, k));
}
