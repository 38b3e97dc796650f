import { readOptions } from "../../checks/options.js";
import { checkInteger, checkNumber } from "../../checks/values.js";
import { backendOf, type Device } from "../../device/backend.js";
import { checkDType, type DType, isFloating } from "../../device/dtype.js";
import { apply } from "../../dispatch/apply.js";
import type { TensorType } from "../../dispatch/op.js";
import { checkShape, type Shape } from "../../tensor/shape.js";
import { checkTensor, type Tensor } from "../../tensor/tensor.js";
import { fullOp, sequenceOp } from "./fill.js";

/** The options of every function that makes a tensor. */
export interface TensorOptions {
  dtype?: DType;
  device?: Device;
  /** Records operations on the new tensor for `backward`. Default false. */
  requiresGrad?: boolean;
}

/** The defaults of `TensorOptions`. */
export const TENSOR_DEFAULTS = { dtype: undefined, device: undefined, requiresGrad: false } as const;

/** A new leaf, which `make` gives its values. `dtype` applies unless the options name one. */
export function create(
  op: string,
  shape: Shape,
  options: TensorOptions,
  dtype: DType,
  make: (type: Required<TensorType>) => Tensor,
): Tensor {
  const tensor = make({
    shape: checkShape(op, shape),
    dtype: checkDType(op, options.dtype ?? dtype),
    backend: backendOf(options.device),
  });
  return tensor.requiresGrad_(options.requiresGrad ?? false);
}

/** `options`, with the dtype and the device of `like` where it has none. */
export function optionsLike<Options extends TensorOptions>(op: string, like: Tensor, options?: Options): Options {
  checkTensor(op, like);
  return { ...options, dtype: options?.dtype ?? like.dtype, device: options?.device ?? like.device } as Options;
}

function filled(op: string, shape: Shape, value: number | boolean, options?: TensorOptions): Tensor {
  const dtype = typeof value === "boolean" ? "bool" : "float32";
  // Untyped callers may give a tensor as the value.
  const make = (type: Required<TensorType>): Tensor =>
    typeof value === "object" ? apply(fullOp, [0], type)[0].fill_(value) : apply(fullOp, [value], type)[0];
  return create(op, shape, readOptions(op, options, TENSOR_DEFAULTS), dtype, make);
}

function filledLike(op: string, like: Tensor, value: number | boolean, options?: TensorOptions): Tensor {
  const settings = optionsLike(op, like, options);
  return filled(op, like.shape, value, settings);
}

/** A tensor of zeros, float32 by default. */
export function zeros(shape: Shape, options?: TensorOptions): Tensor {
  return filled("zeros", shape, 0, options);
}

/** A tensor of ones, float32 by default. */
export function ones(shape: Shape, options?: TensorOptions): Tensor {
  return filled("ones", shape, 1, options);
}

/** A tensor of one value: by default float32 for a number, and bool for a boolean. */
export function full(shape: Shape, value: number | boolean, options?: TensorOptions): Tensor {
  return filled("full", shape, value, options);
}

/** Zeros in the shape, dtype and device of `like`. */
export function zerosLike(like: Tensor, options?: TensorOptions): Tensor {
  return filledLike("zerosLike", like, 0, options);
}

/** Ones in the shape, dtype and device of `like`. */
export function onesLike(like: Tensor, options?: TensorOptions): Tensor {
  return filledLike("onesLike", like, 1, options);
}

/** One value in the shape, dtype and device of `like`. */
export function fullLike(like: Tensor, value: number | boolean, options?: TensorOptions): Tensor {
  return filledLike("fullLike", like, value, options);
}

/** The identity matrix of `n` rows and `m` columns (by default `n`). */
export function eye(n: number, options?: TensorOptions & { m?: number }): Tensor {
  const settings = readOptions("eye", options, { ...TENSOR_DEFAULTS, m: n });
  return create("eye", [n, settings.m], settings, "float32", (type) => {
    const [matrix] = apply(fullOp, [0], type);
    matrix.diagonal().fill_(1);
    return matrix;
  });
}

/** The options of `arange`. */
export interface ArangeOptions extends TensorOptions {
  /** Default 1. */
  step?: number;
}

/** 0, 1, … up to but without `end`: int64 if all arguments are whole numbers, and otherwise float32. */
export function arange(end: number, options?: ArangeOptions): Tensor;
/** start, start + step, … up to but without `end`: int64 if all arguments are whole numbers, and otherwise float32. */
export function arange(start: number, end: number, options?: ArangeOptions): Tensor;
export function arange(first: number, second?: number | ArangeOptions, third?: ArangeOptions): Tensor {
  const [start, end, options] = typeof second === "number" ? [first, second, third] : [0, first, second];
  const settings = readOptions("arange", options, { ...TENSOR_DEFAULTS, step: 1 });
  const numbers = [start, end, settings.step].map((value) =>
    checkNumber("arange", "each of start, end and step", value),
  );
  const dtype = checkDType("arange", settings.dtype ?? (numbers.every(Number.isInteger) ? "int64" : "float32"));
  // As in PyTorch, integers start and step by whole numbers, and int64 counts them by those too.
  const [origin, , step] = isFloating(dtype) ? numbers : numbers.map(Math.trunc);
  const steps = dtype === "int64" ? (Math.trunc(end) - origin) / step : (end - start) / settings.step;
  if (!(steps >= 0 && step !== 0 && [steps, ...numbers].every(Number.isFinite))) {
    throw new RangeError(`arange: cannot go from ${start} to ${end} in steps of ${settings.step} as ${dtype}`);
  }
  const shape = [Math.abs(Math.ceil(steps))];
  return create("arange", shape, settings, dtype, (type) => apply(sequenceOp, [origin, step], type)[0]);
}

/** `steps` evenly spaced values from `start` to `end`, both included. An integer dtype first cuts both to whole numbers. */
export function linspace(start: number, end: number, steps: number, options?: TensorOptions): Tensor {
  const ends = [checkNumber("linspace", "start", start), checkNumber("linspace", "end", end)];
  const shape = [checkInteger("linspace", "steps", steps, 0)];
  return create("linspace", shape, readOptions("linspace", options, TENSOR_DEFAULTS), "float32", (type) => {
    const [first, last] = isFloating(type.dtype) ? ends : ends.map(Math.trunc);
    const step = (last - first) / Math.max(1, steps - 1);
    const [tensor] = apply(sequenceOp, [first, step], type);
    // Integers are cut off, so the last bit matters: PyTorch counts their second half back from the end.
    const tail = isFloating(type.dtype) ? 1 : Math.ceil(steps / 2);
    if (steps > 1 && tail === 1) tensor.select(0, -1).fill_(last);
    if (tail > 1)
      tensor.narrow(0, -tail, tail).copy_(apply(sequenceOp, [last, -step], { ...type, shape: [tail] })[0].flip(0));
    return tensor;
  });
}
