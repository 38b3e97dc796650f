// The trapezoidal rule.

import { readOptions } from "../../checks/options.js";
import { checkNumber } from "../../checks/values.js";
import { formatShape, normalizeDim } from "../../tensor/shape.js";
import { checkTensor, type Tensor } from "../../tensor/tensor.js";

/** The options of `trapezoid` and `cumulativeTrapezoid`. */
export interface TrapezoidOptions {
  /** Where the samples were taken: a vector along `dim`, or a tensor that broadcasts with them. */
  x?: Tensor;
  /** In place of `x`: the distance between samples. Default 1. */
  dx?: number;
  /** Default: the last dimension. */
  dim?: number;
}

/** The area between each two samples, and the dimension along which they lie, counted from the end. */
function areas(op: string, y: Tensor, options?: TrapezoidOptions): [areas: Tensor, dim: number] {
  const { x, dx, dim } = readOptions(op, options, { x: undefined, dx: undefined, dim: -1 });
  if (checkTensor(op, y, "y").ndim === 0 || y.dtype === "bool") {
    throw new RangeError(`${op}: expected numbers along a dimension, got ${y.dtype} ${formatShape(y.shape)}`);
  }
  const back = normalizeDim(op, dim, y.ndim) - y.ndim;
  const heights = y
    .slice(back, { stop: -1 })
    .add(y.slice(back, { start: 1 }))
    .div(2);
  if (x === undefined) return [heights.mul(checkNumber(op, "dx", dx ?? 1)), back];
  if (dx !== undefined) throw new TypeError(`${op}: expected x or dx, not both`);
  const places = checkTensor(op, x, "x").ndim === 1 ? x.view([x.numel(), ...new Array<number>(-back - 1).fill(1)]) : x;
  if (places.shape.at(back) !== y.shape.at(back)) {
    throw new RangeError(
      `${op}: x of shape ${formatShape(x.shape)} does not fit dim ${dim} of ${formatShape(y.shape)}`,
    );
  }
  return [heights.mul(places.diff({ dim: back })), back];
}

/** The integral of the samples `y` along `dim`, by the trapezoidal rule. */
export function trapezoid(y: Tensor, options?: TrapezoidOptions): Tensor {
  const [pieces, dim] = areas("trapezoid", y, options);
  return pieces.sum(dim);
}

/** The integral of the samples `y` from the first to each later one, by the trapezoidal rule. */
export function cumulativeTrapezoid(y: Tensor, options?: TrapezoidOptions): Tensor {
  const [pieces, dim] = areas("cumulativeTrapezoid", y, options);
  return pieces.cumsum(dim);
}
