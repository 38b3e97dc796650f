import { readOptions } from "../../checks/options.js";
import { checkInteger } from "../../checks/values.js";
import { broadcastShapes, formatShape } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { asTensorLike, range } from "../creation/fill.js";
import type { Operand } from "../elementwise/promotion.js";
import { checkMask, where } from "../elementwise/where.js";
import { flatNonzero } from "./positions.js";

/** The options of `tril`, `triu` and `diag`. */
export interface DiagonalOptions {
  /** Which diagonal: 0 is the main one, and positive ones lie above it. Default 0. */
  diagonal?: number;
}

/** A copy with `value` wherever the bool `mask` is true. */
export function maskedFill(this: Tensor, mask: Tensor, value: Operand): Tensor {
  return where(checkMask("maskedFill", mask), asTensorLike(value, this), this).to(this.dtype);
}

/** The elements where the bool `mask` is true, as a vector. The mask broadcasts; `index(mask)` picks rows. */
export function maskedSelect(this: Tensor, mask: Tensor): Tensor {
  const shape = broadcastShapes("maskedSelect", this.shape, checkMask("maskedSelect", mask).shape);
  return this.expand(shape)
    .reshape([-1])
    .indexSelect(0, flatNonzero(mask.expand(shape)));
}

function triangle(op: string, x: Tensor, cleared: "gt" | "lt", options?: DiagonalOptions): Tensor {
  const diagonal = checkInteger(op, "diagonal", readOptions(op, options, { diagonal: 0 }).diagonal);
  if (x.ndim < 2) throw new RangeError(`${op}: expected at least 2 dimensions, got ${formatShape(x.shape)}`);
  const [rows, columns] = x.shape.slice(-2).map((size) => range(x, size));
  return x.maskedFill(columns[cleared](rows.add(diagonal).unsqueeze(1)), 0);
}

/** The lower triangle of the last two dimensions, with zeros above it. */
export function tril(this: Tensor, options?: DiagonalOptions): Tensor {
  return triangle("tril", this, "gt", options);
}

/** The upper triangle of the last two dimensions, with zeros below it. */
export function triu(this: Tensor, options?: DiagonalOptions): Tensor {
  return triangle("triu", this, "lt", options);
}
