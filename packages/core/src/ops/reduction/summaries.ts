// Reductions that are a few of the others.

import { bareDim, readOptions } from "../../checks/options.js";
import { checkFinite, checkInteger, checkPositive, checkRange } from "../../checks/values.js";
import { formatShape, normalizeDim } from "../../tensor/shape.js";
import { checkFloating, checkTensor, type Tensor } from "../../tensor/tensor.js";
import { filledLike } from "../creation/fill.js";
import { inFullPrecision } from "../elementwise/precision.js";
import { where } from "../elementwise/where.js";
import { requireAll } from "../indexing/range-checks.js";
import { type AlongOptions, type Dims, REDUCE_DEFAULTS } from "./dims.js";
import type { AccumulateOptions } from "./totals.js";

/** The options of `histc`. */
export interface HistcOptions {
  /** Default 100. */
  bins?: number;
  /** The lower end of the first bin. If it equals `max`, as by default, the data's own range is used. */
  min?: number;
  /** The upper end of the last bin, which belongs to it. */
  max?: number;
}

/** The smallest and the largest value along `dim`, or of everything. */
export function aminmax(this: Tensor, options?: number | AlongOptions): { min: Tensor; max: Tensor } {
  const settings = readOptions("aminmax", bareDim<AlongOptions>(options), REDUCE_DEFAULTS);
  return { min: this.amin(settings), max: this.amax(settings) };
}

/** How many elements over `dim`, or at all, are not zero. */
export function countNonzero(this: Tensor, options?: Dims | { dim?: Dims }): Tensor {
  return this.ne(0).sum(readOptions("countNonzero", bareDim<{ dim?: Dims }>(options), { dim: undefined }));
}

const NAN_DEFAULTS = { ...REDUCE_DEFAULTS, dtype: undefined };

/** `sum` of the elements that are not NaN. */
export function nansum(this: Tensor, options?: Dims | AccumulateOptions): Tensor {
  return this.maskedFill(this.isnan(), 0).sum(readOptions("nansum", bareDim<AccumulateOptions>(options), NAN_DEFAULTS));
}

/** `mean` of the elements that are not NaN; NaN if all are. */
export function nanmean(this: Tensor, options?: Dims | AccumulateOptions): Tensor {
  const { dtype, ...along } = readOptions("nanmean", bareDim<AccumulateOptions>(options), NAN_DEFAULTS);
  const input = checkFloating("nanmean", dtype === undefined ? this : this.to(dtype));
  return inFullPrecision(input, (x) => x.nansum(along).div(x.eq(x).sum(along)));
}

/** The p-norm of x − other. `p` defaults to 2. */
export function dist(this: Tensor, other: Tensor, options?: { p?: number }): Tensor {
  return this.sub(checkTensor("dist", other)).norm(readOptions("dist", options, { p: 2 }));
}

/** Scales down each entry along `dim` whose p-norm is above `maxnorm`, to that norm. */
export function renorm(this: Tensor, p: number, dim: number, maxnorm: number): Tensor {
  const op = "renorm";
  if (checkFloating(op, this).ndim < 2) {
    throw new RangeError(`${op}: expected at least 2 dimensions, got ${formatShape(this.shape)}`);
  }
  const others = [...this.shape.keys()].toSpliced(normalizeDim(op, dim, this.ndim), 1);
  checkRange(op, "maxnorm", maxnorm, 0);
  return inFullPrecision(this, (x) => {
    const norms = x.norm({ p: checkPositive(op, "p", p), dim: others, keepdim: true });
    const isLong = norms.gt(maxnorm);
    const limit = maxnorm === Infinity ? 1 : maxnorm;
    return x.mul(where(isLong, norms.add(1e-7).reciprocal().mul(limit), 1));
  });
}

/** The ends of a histogram that follows its data. They are moved apart if they meet. */
function ownRange(values: Tensor): Tensor[] {
  const { min, max } = values.aminmax();
  requireAll(min.isfinite().logicalAnd(max.isfinite()), "histc: the range of the data is not finite; give min and max");
  const isPoint = min.eq(max).to(values.dtype);
  return [min.sub(isPoint), max.add(isPoint)];
}

/** How many elements fall into each of some equally wide bins. Those outside them, and NaN, are not counted. */
export function histc(this: Tensor, options?: HistcOptions): Tensor {
  const op = "histc";
  const { bins, min, max } = readOptions(op, options, { bins: 100, min: 0, max: 0 });
  checkInteger(op, "bins", bins, 1);
  checkFinite(op, "max", max, checkFinite(op, "min", min));
  if (checkFloating(op, this).numel() === 0) return filledLike(this, 0, [bins]);
  return inFullPrecision(this.detach().flatten(), (values) => {
    const [low, high] = min === max ? ownRange(values) : [min, max].map((end) => filledLike(values, end, []));
    const isInside = values.ge(low).logicalAnd(values.le(high));
    const places = where(isInside, values.sub(low).mul(bins).div(high.sub(low)), 0).to("int64");
    return filledLike(places, 0, [bins]).indexAdd_(0, places.clamp({ max: bins - 1 }), isInside.to("int64"));
  });
}
