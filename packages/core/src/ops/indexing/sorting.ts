import { bareDim, readOptions } from "../../checks/options.js";
import { checkChoice, checkInteger } from "../../checks/values.js";
import { apply } from "../../dispatch/apply.js";
import { defineOp } from "../../dispatch/op.js";
import { needsGradient } from "../../dispatch/record.js";
import { normalizeDim } from "../../tensor/shape.js";
import { checkFloating, type Tensor } from "../../tensor/tensor.js";
import { asTensorLike, filledLike } from "../creation/fill.js";
import { where } from "../elementwise/where.js";
import {
  type AlongOptions,
  checkNotEmpty,
  countReduced,
  gatherReduced,
  REDUCE_DEFAULTS,
  readReduction,
  reducedShape,
} from "../reduction/dims.js";
import { requireAll } from "./range-checks.js";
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

const INTERPOLATIONS = ["linear", "lower", "higher", "midpoint", "nearest"] as const;

/** The options of `quantile`. */
export interface QuantileOptions extends AlongOptions {
  /** What to give between two elements. Default `"linear"`. */
  interpolation?: (typeof INTERPOLATIONS)[number];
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

function medianAlong(x: Tensor, dim: number, keepdim: boolean): ValuesAndIndices {
  const count = countReduced(x.shape, checkNotEmpty("median", x.shape, readReduction("median", x.shape, dim, keepdim)));
  const order = sortedPositions("median", x, dim, false);
  const middle = x.ndim === 0 ? order : order.narrow(dim, Math.floor((count - 1) / 2), 1);
  const firstNan = x.isnan().max({ dim, keepdim: true });
  return pickAlong(x, dim, where(firstNan.values, firstNan.indices, middle), keepdim);
}

/** A median that has been found, with a gradient that all the elements which equal it share. */
const sharedMedianOp = defineOp<[input: Tensor, median: Tensor, tied: Tensor]>({
  name: "median",
  decompose: ([, value]) => [value.clone()],
  saves: () => ({ inputs: [false, false, true] }),
  gradient: ([grad], { inputs: [, , tied] }) => [tied.to(grad.dtype).mul(grad.div(tied.sum()))],
});

/** The lower middle element; NaN if there is one. Ties share the gradient. */
export function median(this: Tensor): Tensor;
/** The lower middle value along `dim`, and its position; NaN if there is one. */
export function median(this: Tensor, options: number | (AlongOptions & { dim: number })): ValuesAndIndices;
export function median(this: Tensor, options?: number | AlongOptions): Tensor | ValuesAndIndices {
  const { dim, keepdim } = readOptions("median", bareDim<AlongOptions>(options), REDUCE_DEFAULTS);
  if (dim !== undefined) return medianAlong(this, dim, keepdim);
  if (this.numel() === 0 && this.isFloatingPoint()) return filledLike(this, NaN, []);
  const { values } = medianAlong(this.detach().reshape([-1]), 0, false);
  if (!needsGradient([this])) return values;
  return apply(sharedMedianOp, [this, values, this.eq(values).logicalOr(this.isnan())])[0];
}

/** The `q`-th quantile along `dim`, or of everything. A vector `q` adds a first dimension. NaN spreads. */
export function quantile(this: Tensor, q: number | Tensor, options?: number | QuantileOptions): Tensor {
  const op = "quantile";
  const settings = readOptions(op, bareDim<QuantileOptions>(options), { ...REDUCE_DEFAULTS, interpolation: "linear" });
  const interpolation = checkChoice(op, "interpolation", settings.interpolation, INTERPOLATIONS);
  const reduction = readReduction(op, checkFloating(op, this).shape, settings.dim, settings.keepdim);
  const count = countReduced(this.shape, checkNotEmpty(op, this.shape, reduction));
  const levels = asTensorLike(q, this);
  const rule = `${op}: q must be a number or a vector of numbers in [0, 1]`;
  if (levels.ndim > 1 || (typeof q === "number" && !(q >= 0 && q <= 1))) throw new RangeError(`${rule}, got ${q}`);
  if (typeof q !== "number") requireAll(levels.ge(0).logicalAnd(levels.le(1)), rule);
  // Ranks are rounded in the input's precision, as in PyTorch, for as long as that can count the elements.
  const wide = this.dtype === "float32" && count <= 2 ** 24 ? levels : levels.to("float64");
  const ranks = wide.reshape([-1]).mul(count - 1);
  const sorted = gatherReduced(this, reduction).sort().values;
  const at = (rounded: Tensor): Tensor => sorted.indexSelect(-1, rounded.to("int64"));
  const between = (weight: Tensor | number): Tensor => at(ranks.floor()).lerp(at(ranks.ceil()), weight);
  const picked = {
    linear: () => between(ranks.sub(ranks.floor().detach()).to(this.dtype)),
    lower: () => at(ranks.floor()),
    higher: () => at(ranks.ceil()),
    midpoint: () => between(0.5),
    nearest: () => at(ranks.round()),
  }[interpolation]();
  const result = picked.maskedFill(sorted.narrow(-1, -1, 1).isnan(), NaN).movedim(-1, 0);
  return result.reshape([...levels.shape, ...reducedShape(this.shape, reduction)]);
}
