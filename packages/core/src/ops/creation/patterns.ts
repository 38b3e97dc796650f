// Tensors whose values follow from those of simpler factories.

import { readOptions } from "../../checks/options.js";
import { checkChoice, checkInteger, checkNumber } from "../../checks/values.js";
import type { Device } from "../../device/backend.js";
import { checkDType } from "../../device/dtype.js";
import type { Tensor } from "../../tensor/tensor.js";
import { stack } from "../indexing/join.js";
import { full, linspace, TENSOR_DEFAULTS, type TensorOptions } from "./factories.js";

/** The options of `logspace`. */
export interface LogspaceOptions extends TensorOptions {
  /** Default 10. */
  base?: number;
}

/** The options of `trilIndices` and `triuIndices`. */
export interface TriangleIndicesOptions {
  /** The diagonal at which the triangle ends; positive ones lie above the main one. Default 0. */
  offset?: number;
  /** Default int64. */
  dtype?: "int64" | "int32";
  device?: Device;
}

/** `steps` powers of `base`, whose exponents are evenly spaced from `start` to `end`, both included. */
export function logspace(start: number, end: number, steps: number, options?: LogspaceOptions): Tensor {
  const op = "logspace";
  const { base, dtype, device, requiresGrad } = readOptions(op, options, { ...TENSOR_DEFAULTS, base: 10 });
  const wide = { dtype: "float64", device } as const;
  const powers = full([], checkNumber(op, "base", base), wide).pow(linspace(start, end, steps, wide));
  return powers.to(checkDType(op, dtype ?? "float32")).requiresGrad_(requiresGrad);
}

function triangleIndices(
  part: "tril" | "triu",
  rows: number,
  columns: number,
  options?: TriangleIndicesOptions,
): Tensor {
  const op = `${part}Indices`;
  const { offset, dtype, device } = readOptions(op, options, { offset: 0, dtype: "int64", device: undefined });
  const shape = [checkInteger(op, "row", rows, 0), checkInteger(op, "col", columns, 0)];
  const inside = full(shape, true, { device })[part]({ diagonal: checkInteger(op, "offset", offset) });
  return stack(inside.nonzero({ asTuple: true })).to(checkChoice(op, "dtype", dtype, ["int64", "int32"]));
}

/** The rows and the columns of the lower triangle of a `row` × `col` matrix, as [2, count]. */
export function trilIndices(row: number, col: number, options?: TriangleIndicesOptions): Tensor {
  return triangleIndices("tril", row, col, options);
}

/** The rows and the columns of the upper triangle of a `row` × `col` matrix, as [2, count]. */
export function triuIndices(row: number, col: number, options?: TriangleIndicesOptions): Tensor {
  return triangleIndices("triu", row, col, options);
}
