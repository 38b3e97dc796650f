import { accumulatorType } from "../../device/dtype.js";
import { launch } from "../../dispatch/kernel.js";
import {
  aroundDim,
  contiguousStrides,
  countElements,
  formatShape,
  normalizeDims,
  type Shape,
} from "../../tensor/shape.js";
import { alias, allocateLike, type Tensor } from "../../tensor/tensor.js";

/** One dimension or several; negative ones count from the end. */
export type Dims = number | readonly number[];

/** The options of a reduction over any number of dimensions. */
export interface ReduceOptions {
  /** The dimensions to reduce. Default: all. */
  dim?: Dims;
  /** Keeps the reduced dimensions, with size 1. Default false. */
  keepdim?: boolean;
}

/** The options of a reduction along one dimension. */
export interface AlongOptions {
  /** The dimension to reduce. Default: the flattened tensor. */
  dim?: number;
  /** Keeps the reduced dimension, with size 1. Default false. */
  keepdim?: boolean;
}

/** The defaults of `ReduceOptions` and `AlongOptions`. */
export const REDUCE_DEFAULTS = { dim: undefined, keepdim: false } as const;

/** The shapes of one reduction. */
export interface ReductionPlan {
  /** The reduced dimensions, ascending. */
  readonly dims: readonly number[];
  /** The result's shape with the reduced dimensions kept, which broadcasts against the input. */
  readonly keptShape: Shape;
  readonly shape: Shape;
  /** How many elements go into each result. */
  readonly count: number;
}

/** Resolves `dim` and `keepdim`. As in PyTorch, an empty list means all dimensions. */
export function planReduction(op: string, input: Shape, dim: Dims | undefined, keepdim: boolean): ReductionPlan {
  const chosen = dim === undefined ? [] : normalizeDims(op, dim, input.length);
  const dims = [...input.keys()].filter((at) => chosen.length === 0 || chosen.includes(at));
  const keptShape = input.map((size, at) => (dims.includes(at) ? 1 : size));
  const shape = keepdim ? keptShape : input.filter((_, at) => !dims.includes(at));
  return { dims, keptShape, shape, count: countElements(dims.map((at) => input[at])) };
}

/** Throws if a reduction that has no neutral value would see no element. */
export function checkNotEmpty(op: string, input: Shape, { count }: ReductionPlan): void {
  if (count === 0) throw new RangeError(`${op}: cannot reduce an empty dimension of ${formatShape(input)}`);
}

/** The elements of `x`, contiguous and under `shape`, unknown to autograd. */
export function packed(x: Tensor, shape: Shape): Tensor {
  return alias(x.isContiguous() ? x : alias(x).clone(), shape, contiguousStrides(shape));
}

/** The kernels that reduce the middle of an [outer, length, inner] tensor. */
export type Reducer = "sum" | "sumSquares" | "prod" | "amax" | "amin";

/** Reduces `x` into its accumulator type, unknown to autograd. Each run of adjacent dimensions takes one pass. */
export function reduceElements(reducer: Reducer, x: Tensor, { dims, shape }: ReductionPlan): Tensor {
  const dtype = accumulatorType(x.dtype);
  let [result, sizes, pass] = [x, [...x.shape], reducer];
  let end = dims.length - 1;
  do {
    let start = end;
    while (start > 0 && dims[start - 1] === dims[start] - 1) start--;
    const [outer, length, inner] = aroundDim(sizes, dims[start] ?? 0, dims[end] ?? 0);
    const source = packed(result, [outer, length, inner]);
    result = allocateLike(x, [outer, inner], dtype);
    launch(pass, result, [source]);
    if (source.storage !== x.storage) source.dispose();
    sizes = sizes.map((size, dim) => (dim >= dims[start] ? (dim <= dims[end] ? 1 : size) : size));
    if (pass === "sumSquares") pass = "sum";
    end = start - 1;
  } while (end >= 0);
  return packed(result, shape);
}

/** Moves the dimensions of `plan` to the end and merges them into one. */
export function gatherReduced(x: Tensor, { dims, count }: ReductionPlan): Tensor {
  const rest = [...x.shape.keys()].filter((dim) => !dims.includes(dim));
  return x.permute([...rest, ...dims]).reshape([...rest.map((dim) => x.shape[dim]), count]);
}
