import { readOptions } from "../../checks/options.js";
import { accumulatorType, checkDType, type DType } from "../../device/dtype.js";
import { launch } from "../../dispatch/kernel.js";
import { record } from "../../dispatch/record.js";
import { aroundDim, normalizeDim } from "../../tensor/shape.js";
import { alias, allocateLike, checkFloating, type Tensor } from "../../tensor/tensor.js";
import { packed } from "./dims.js";

/** The options of `cumsum`, `cumprod`, `softmax` and `logSoftmax`. */
export interface ScanOptions {
  /** Converts the input first. */
  dtype?: DType;
}

/** Runs a kernel over [outer, length, inner] views of tensors of one shape, in their accumulator type. */
function alongDim(name: string, dim: number, inputs: Tensor[], dtype: DType): Tensor {
  const [first] = inputs;
  const sizes = aroundDim(first.shape, normalizeDim(name, dim, first.ndim));
  const output = allocateLike(first, first.shape, accumulatorType(dtype));
  launch(
    name,
    packed(output, sizes),
    inputs.map((input) => packed(alias(input).to(output.dtype), sizes)),
  );
  return output.to(dtype);
}

function prepare(op: string, x: Tensor, options?: ScanOptions): [input: Tensor, result: DType] {
  const { dtype } = readOptions(op, options, { dtype: undefined });
  return dtype === undefined ? [x, x.isFloatingPoint() ? x.dtype : "int64"] : [x.to(checkDType(op, dtype)), dtype];
}

/** The running sum along `dim`. Integers and bool accumulate as int64. */
export function cumsum(this: Tensor, dim: number, options?: ScanOptions): Tensor {
  const [input, dtype] = prepare("cumsum", this, options);
  return record(alongDim("cumsum", dim, [input], dtype), {
    name: "cumsum",
    inputs: [input],
    backward: (grad) => [grad.flip([dim]).cumsum(dim).flip([dim])],
  });
}

/** The running product along `dim`. Integers and bool accumulate as int64. */
export function cumprod(this: Tensor, dim: number, options?: ScanOptions): Tensor {
  const [input, dtype] = prepare("cumprod", this, options);
  return record(alongDim("cumprod", dim, [input], dtype), {
    name: "cumprod",
    inputs: [input],
    saved: [input],
    backward: (grad) => [alongDim("cumprodGradient", dim, [grad, input], dtype)],
  });
}

function normalised(name: "softmax" | "logSoftmax", x: Tensor, dim: number, options?: ScanOptions): Tensor {
  const input = checkFloating(name, prepare(name, x, options)[0]);
  const output = alongDim(name, dim, [input], input.dtype);
  return record(output, {
    name,
    inputs: [input],
    saved: [output],
    backward: (grad) => [alongDim(`${name}Gradient`, dim, [grad, output], output.dtype)],
  });
}

/** e^x / Σ e^x along `dim`, without overflow. */
export function softmax(this: Tensor, dim: number, options?: ScanOptions): Tensor {
  return normalised("softmax", this, dim, options);
}

/** The logarithm of `softmax`, without overflow. */
export function logSoftmax(this: Tensor, dim: number, options?: ScanOptions): Tensor {
  return normalised("logSoftmax", this, dim, options);
}
