// Reading and writing by selectors: NumPy's x[…] and x[…] = value.

import { describe, readOptions } from "../../checks/options.js";
import { formatShape, type Shape, sameShape } from "../../tensor/shape.js";
import { Tensor } from "../../tensor/tensor.js";
import { asTensorLike } from "../creation/fill.js";
import { type Operand, resultType } from "../elementwise/promotion.js";
import { spreadAlong } from "../indexing/positions.js";
import { findRegion, mergePickers, type Region } from "./region.js";
import type { Selector } from "./selectors.js";

/** The options of `indexPut` and `put`. */
export interface PutOptions {
  /** Adds instead of overwriting, so that repeated positions accumulate. Default false. */
  accumulate?: boolean;
}

function flipped(x: Tensor, dims: readonly number[]): Tensor {
  return dims.length > 0 ? x.flip(dims) : x;
}

/**
 * The elements that the selectors name, as NumPy's `x[…]`. Numbers, slices with a positive step, `"..."` and `null`
 * give a view. The rest copy.
 *
 * @example
 * ```ts
 * import { arange } from "@x/core";
 *
 * const x = arange(12).reshape([3, 4]);
 * x.index(0, "1:4:2"); // x[0, 1:4:2]
 * x.index("...", null); // x[..., None]
 * x.index([0, 2], [1, -1]); // x[[0, 2], [1, -1]]
 * x.index(x.sum(1).gt(10)); // the rows whose sum is above 10
 * ```
 */
export function index(this: Tensor, ...selectors: Selector[]): Tensor {
  const region = findRegion("index", this, selectors);
  if (region.pickers.length === 0) {
    return flipped(region.view === this ? this.view(this.shape) : region.view, region.reversed);
  }
  const { merged, dim, positions, shape, reversed } = mergePickers("index", region);
  const entries = merged.indexSelect(dim, positions);
  return flipped(sameShape(entries.shape, shape) ? entries : entries.view(shape), reversed);
}

/** `value` in the shape of a selection. As in NumPy, it may have surplus leading dimensions of size 1. */
function fitted(op: string, value: Tensor, shape: Shape, reversed: readonly number[]): Tensor {
  const surplus = value.ndim - shape.length;
  if (value.shape.some((size, dim) => size !== 1 && size !== shape[dim - surplus])) {
    throw new RangeError(
      `${op}: a value of shape ${formatShape(value.shape)} does not fit a selection of shape ${formatShape(shape)}`,
    );
  }
  const spread = (surplus > 0 ? value.view(value.shape.slice(surplus)) : value).expand(shape);
  return value.ndim === 0 ? spread : flipped(spread, reversed);
}

function writePicked(op: string, region: Region, value: Tensor, accumulate: boolean): void {
  const { gathered, merged, dim, positions, shape, reversed } = mergePickers(op, region);
  const source = fitted(op, value, shape, reversed).reshape(merged.shape.with(dim, positions.numel()));
  if (accumulate) merged.indexAdd_(dim, positions, source);
  else merged.scatter_(dim, spreadAlong(positions, dim, source.shape), source);
  if (merged.storage !== gathered.storage) gathered.copy_(merged.view(gathered.shape));
}

function write(
  op: string,
  target: Tensor,
  selectors: readonly Selector[],
  given: Operand,
  options?: PutOptions,
): Tensor {
  const { accumulate } = readOptions(op, options, { accumulate: false });
  if (!Array.isArray(selectors)) {
    throw new TypeError(`${op}: expected an array of selectors, such as [mask], got ${describe(selectors)}`);
  }
  if (!(given instanceof Tensor)) resultType(op, [given]);
  const value = asTensorLike(given, target);
  const region = findRegion(op, target, selectors);
  const { view, pickers, reversed } = region;
  if (pickers.length === 0) {
    view[accumulate ? "add_" : "copy_"](fitted(op, value, view.shape, reversed));
  } else if (pickers.length === 1 && pickers[0].tensor.dtype === "bool" && value.ndim === 0 && !accumulate) {
    // This does not count the mask's elements, for which a GPU would have to be waited for.
    const [{ dim, sizes, tensor: mask }] = pickers;
    view.maskedFill_(mask.view(view.shape.slice(dim).map((_, at) => sizes[at] ?? 1)), value);
  } else {
    writePicked(op, region, value, accumulate);
  }
  return target;
}

/** A copy with `value` written to the elements that the selectors name. See `indexPut_`. */
export function indexPut(this: Tensor, selectors: readonly Selector[], value: Operand, options?: PutOptions): Tensor {
  return write("indexPut", this.clone(), selectors, value, options);
}

/**
 * Writes `value` to the elements that the selectors name, as NumPy's `x[…] = value`. It is broadcast to them, and
 * converted to this dtype.
 *
 * @example
 * ```ts
 * import { randn } from "@x/core";
 *
 * const x = randn([3, 4]);
 * x.indexPut_([x.lt(0)], 0); // x[x < 0] = 0
 * x.indexPut_([":", [0, 0, 2]], 1, { accumulate: true });
 * ```
 */
export function indexPut_(this: Tensor, selectors: readonly Selector[], value: Operand, options?: PutOptions): Tensor {
  return write("indexPut_", this, selectors, value, options);
}
