// The values that stand at some rank once a tensor is sorted.

import { bareDim, readOptions } from "../../checks/options.js";
import { checkChoice, checkInteger } from "../../checks/values.js";
import { apply } from "../../dispatch/apply.js";
import { defineOp } from "../../dispatch/op.js";
import { needsGradient } from "../../dispatch/record.js";
import { normalizeDim } from "../../tensor/shape.js";
import { checkFloating, type Tensor } from "../../tensor/tensor.js";
import { asTensorLike, filledLike, range } from "../creation/fill.js";
import { where } from "../elementwise/where.js";
import { cat } from "../indexing/join.js";
import { spreadAlong } from "../indexing/positions.js";
import { requireAll } from "../indexing/range-checks.js";
import { pickAlong, sortedPositions, type ValuesAndIndices } from "../indexing/selection.js";
import {
  type AlongOptions,
  checkNotEmpty,
  countReduced,
  gatherReduced,
  REDUCE_DEFAULTS,
  readReduction,
  reducedShape,
} from "./dims.js";
import { pairsApart } from "./doubling.js";

const INTERPOLATIONS = ["linear", "lower", "higher", "midpoint", "nearest"] as const;

/** The options of `quantile` and `nanquantile`. */
export interface QuantileOptions extends AlongOptions {
  /** What to give between two elements. Default `"linear"`. */
  interpolation?: (typeof INTERPOLATIONS)[number];
}

/** The position along `dim` of the last element that is not NaN, once sorted; 0 if all are. */
function lastNumber(x: Tensor, dim: number): Tensor {
  return x.eq(x).sum({ dim, keepdim: true }).sub(1).clamp({ min: 0 });
}

/** The length of `dim`, or an error if it is empty. */
function lengthAlong(op: string, x: Tensor, dim: number): number {
  normalizeDim(op, dim, x.ndim);
  return countReduced(x.shape, checkNotEmpty(op, x.shape, readReduction(op, x.shape, dim, false)));
}

function medianAlong(op: "median" | "nanmedian", x: Tensor, dim: number, keepdim: boolean): ValuesAndIndices {
  const count = lengthAlong(op, x, dim);
  const order = sortedPositions(op, x, dim, false);
  if (op === "nanmedian") {
    return pickAlong(x, dim, order.gather(dim, lastNumber(x, dim).div(2, { roundingMode: "floor" })), keepdim);
  }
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

function middleOf(op: "median" | "nanmedian", x: Tensor, options?: number | AlongOptions): Tensor | ValuesAndIndices {
  const { dim, keepdim } = readOptions(op, bareDim<AlongOptions>(options), REDUCE_DEFAULTS);
  if (dim !== undefined) return medianAlong(op, x, dim, keepdim);
  if (x.numel() === 0 && x.isFloatingPoint()) return filledLike(x, NaN, []);
  const { values } = medianAlong(op, x.detach().reshape([-1]), 0, false);
  if (!needsGradient([x])) return values;
  return apply(sharedMedianOp, [x, values, x.isclose(values, { rtol: 0, atol: 0, equalNan: true })])[0];
}

/** The lower middle element; NaN if there is one. Ties share the gradient. */
export function median(this: Tensor): Tensor;
/** The lower middle value along `dim`, and its position; NaN if there is one. */
export function median(this: Tensor, options: number | (AlongOptions & { dim: number })): ValuesAndIndices;
export function median(this: Tensor, options?: number | AlongOptions): Tensor | ValuesAndIndices {
  return middleOf("median", this, options);
}

/** The lower middle of the elements that are not NaN. Ties share the gradient. */
export function nanmedian(this: Tensor): Tensor;
/** The lower middle of the values along `dim` that are not NaN, and its position. */
export function nanmedian(this: Tensor, options: number | (AlongOptions & { dim: number })): ValuesAndIndices;
export function nanmedian(this: Tensor, options?: number | AlongOptions): Tensor | ValuesAndIndices {
  return middleOf("nanmedian", this, options);
}

function quantileOf(
  op: "quantile" | "nanquantile",
  x: Tensor,
  q: number | Tensor,
  options?: number | QuantileOptions,
): Tensor {
  const settings = readOptions(op, bareDim<QuantileOptions>(options), { ...REDUCE_DEFAULTS, interpolation: "linear" });
  const interpolation = checkChoice(op, "interpolation", settings.interpolation, INTERPOLATIONS);
  const reduction = readReduction(op, checkFloating(op, x).shape, settings.dim, settings.keepdim);
  const count = countReduced(x.shape, checkNotEmpty(op, x.shape, reduction));
  const levels = asTensorLike(q, x);
  const rule = `${op}: q must be a number or a vector of numbers in [0, 1]`;
  if (levels.ndim > 1 || (typeof q === "number" && !(q >= 0 && q <= 1))) throw new RangeError(`${rule}, got ${q}`);
  if (typeof q !== "number") requireAll(levels.ge(0).logicalAnd(levels.le(1)), rule);
  // Ranks are rounded in the input's precision, as in PyTorch, for as long as that can count the elements.
  const wide = x.dtype === "float32" && count <= 2 ** 24 ? levels : levels.to("float64");
  const sorted = gatherReduced(x, reduction).sort().values;
  const last = op === "quantile" ? count - 1 : lastNumber(sorted, -1);
  const ranks = wide.reshape([-1]).mul(last);
  const shape = sorted.shape.with(-1, levels.numel());
  const at = (rounded: Tensor): Tensor => sorted.gather(-1, rounded.to("int64").expand(shape));
  const between = (weight: Tensor | number): Tensor => at(ranks.floor()).lerp(at(ranks.ceil()), weight);
  const picked = {
    linear: () => between(ranks.sub(ranks.floor().detach()).to(x.dtype)),
    lower: () => at(ranks.floor()),
    higher: () => at(ranks.ceil()),
    midpoint: () => between(0.5),
    nearest: () => at(ranks.round()),
  }[interpolation]();
  const result = op === "quantile" ? picked.maskedFill(sorted.narrow(-1, -1, 1).isnan(), NaN) : picked;
  return result.movedim(-1, 0).reshape([...levels.shape, ...reducedShape(x.shape, reduction)]);
}

/** The `q`-th quantile along `dim`, or of everything. A vector `q` adds a first dimension. NaN spreads. */
export function quantile(this: Tensor, q: number | Tensor, options?: number | QuantileOptions): Tensor {
  return quantileOf("quantile", this, q, options);
}

/** `quantile` of the elements that are not NaN. */
export function nanquantile(this: Tensor, q: number | Tensor, options?: number | QuantileOptions): Tensor {
  return quantileOf("nanquantile", this, q, options);
}

/** The `k`-th smallest value along `dim`, by default the last, and its position. `k` counts from 1. */
export function kthvalue(this: Tensor, k: number, options?: number | AlongOptions): ValuesAndIndices {
  const op = "kthvalue";
  const { dim, keepdim } = readOptions(op, bareDim<AlongOptions>(options), { dim: -1, keepdim: false });
  const length = lengthAlong(op, this, dim);
  if (checkInteger(op, "k", k, 1) > length) throw new RangeError(`${op}: k is ${k}, but dim ${dim} has size ${length}`);
  const smallest = sortedPositions(op, this, dim, false, k);
  return pickAlong(this, dim, this.ndim === 0 ? smallest : smallest.narrow(dim, -1, 1).contiguous(), keepdim);
}

/** The most frequent value along `dim`, by default the last, and its last position. The smallest wins a tie. */
export function mode(this: Tensor, options?: number | AlongOptions): ValuesAndIndices {
  const op = "mode";
  const { dim, keepdim } = readOptions(op, bareDim<AlongOptions>(options), { dim: -1, keepdim: false });
  const [at, length] = [normalizeDim(op, dim, this.ndim), lengthAlong(op, this, dim)];
  const { values: sorted, indices: order } = this.detach().sort(at);
  if (this.ndim === 0) return pickAlong(this, at, order);
  const [earlier, later] = pairsApart(sorted, at, 1);
  const continues = cat([filledLike(this, true, this.shape.with(at, 1), "bool"), earlier.eq(later)], at);
  const ranks = spreadAlong(range(this, length), at, this.shape);
  const runLengths = ranks.sub(ranks.maskedFill(continues, 0).cummax(at).values);
  return pickAlong(this, at, order.gather(at, runLengths.argmax({ dim: at, keepdim: true })), keepdim);
}
