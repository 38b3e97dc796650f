import { readOptions } from "../../checks/options.js";
import { checkInteger } from "../../checks/values.js";
import { isFloating } from "../../device/dtype.js";
import type { TensorType } from "../../dispatch/op.js";
import type { Shape } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { create, optionsLike, TENSOR_DEFAULTS, type TensorOptions } from "../creation/factories.js";
import { draw, type RandomOptions } from "./draw.js";

/** The options of the functions that make random tensors. */
export interface RandomTensorOptions extends TensorOptions, RandomOptions {}

const DEFAULTS = { ...TENSOR_DEFAULTS, generator: undefined };

/** The whole numbers that each dtype holds exactly, as [low, high). */
const EXACT_RANGES = {
  bool: [0, 2],
  uint8: [0, 2 ** 8],
  int8: [-(2 ** 7), 2 ** 7],
  int16: [-(2 ** 15), 2 ** 15],
  int32: [-(2 ** 31), 2 ** 31],
  int64: [-Infinity, Infinity],
  float16: [-(2 ** 11), 2 ** 11 + 1],
  bfloat16: [-(2 ** 8), 2 ** 8 + 1],
  float32: [-(2 ** 24), 2 ** 24 + 1],
  float64: [-Infinity, Infinity],
} as const;

function checkHolds(op: string, { dtype }: TensorType, low: number, high: number): void {
  const [least, most] = EXACT_RANGES[dtype];
  if (low < least || high > most)
    throw new RangeError(`${op}: ${dtype} cannot hold every integer in [${low}, ${high})`);
}

function standard(op: string, kind: "uniform" | "normal", shape: Shape, options?: RandomTensorOptions): Tensor {
  const settings = readOptions(op, options, DEFAULTS);
  return create(op, shape, settings, "float32", (type) => {
    if (isFloating(type.dtype)) return draw(kind, type, 0, 1, settings.generator);
    throw new TypeError(`${op}: the dtype must be floating-point, got ${type.dtype}`);
  });
}

/** Uniform values in [0, 1). */
export function rand(shape: Shape, options?: RandomTensorOptions): Tensor {
  return standard("rand", "uniform", shape, options);
}

/** Values from the standard normal distribution. */
export function randn(shape: Shape, options?: RandomTensorOptions): Tensor {
  return standard("randn", "normal", shape, options);
}

/** `rand` in the shape, dtype and device of `like`. */
export function randLike(like: Tensor, options?: RandomTensorOptions): Tensor {
  const settings = optionsLike("randLike", like, options);
  return standard("randLike", "uniform", like.shape, settings);
}

/** `randn` in the shape, dtype and device of `like`. */
export function randnLike(like: Tensor, options?: RandomTensorOptions): Tensor {
  const settings = optionsLike("randnLike", like, options);
  return standard("randnLike", "normal", like.shape, settings);
}

/** Uniform integers in [low, high), int64 by default. */
export function randint(low: number, high: number, shape: Shape, options?: RandomTensorOptions): Tensor {
  checkInteger("randint", "high", high, checkInteger("randint", "low", low) + 1);
  const settings = readOptions("randint", options, DEFAULTS);
  return create("randint", shape, settings, "int64", (type) => {
    checkHolds("randint", type, low, high);
    return draw("randint", { ...type, dtype: "int64" }, low, high, settings.generator).to(type.dtype);
  });
}

/** The integers 0 … n − 1 in random order, int64 by default. */
export function randperm(n: number, options?: RandomTensorOptions): Tensor {
  const settings = readOptions("randperm", options, DEFAULTS);
  return create("randperm", [n], settings, "int64", (type) => {
    checkHolds("randperm", type, 0, n);
    return draw("uniform", { ...type, dtype: "float64" }, 0, 1, settings.generator)
      .argsort()
      .to(type.dtype);
  });
}
