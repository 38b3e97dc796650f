import { countElements, formatShape, normalizeDims, type Shape } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";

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

/** The attributes of a reduction. */
export interface Reduction {
  /** The reduced dimensions, ascending. */
  readonly dims: readonly number[];
  readonly keepdim: boolean;
}

/** Resolves `dim` for an input of `shape`. As in PyTorch, an empty list means all dimensions. */
export function readReduction(op: string, shape: Shape, dim: Dims | undefined, keepdim: boolean): Reduction {
  const chosen = dim === undefined ? [] : normalizeDims(op, dim, shape.length);
  return { dims: [...shape.keys()].filter((at) => chosen.length === 0 || chosen.includes(at)), keepdim };
}

/** The shape of the result. */
export function reducedShape(input: Shape, { dims, keepdim }: Reduction): Shape {
  return keepdim
    ? input.map((size, at) => (dims.includes(at) ? 1 : size))
    : input.filter((_, at) => !dims.includes(at));
}

/** How many elements go into each result. */
export function countReduced(input: Shape, { dims }: Reduction): number {
  return countElements(dims.map((at) => input[at]));
}

/** A result, or its gradient, with the reduced dimensions put back, so that it broadcasts against the input. */
export function unreduced(result: Tensor, input: Shape, { dims, keepdim }: Reduction): Tensor {
  return keepdim ? result : result.reshape(reducedShape(input, { dims, keepdim: true }));
}

/** Returns `reduction`, or throws if it would see no element, for one that has no neutral value. */
export function checkNotEmpty(op: string, input: Shape, reduction: Reduction): Reduction {
  if (countReduced(input, reduction) > 0) return reduction;
  throw new RangeError(`${op}: cannot reduce an empty dimension of ${formatShape(input)}`);
}

/** Moves the reduced dimensions to the end and merges them into one. */
export function gatherReduced(x: Tensor, reduction: Reduction): Tensor {
  const rest = [...x.shape.keys()].filter((dim) => !reduction.dims.includes(dim));
  return x
    .permute([...rest, ...reduction.dims])
    .reshape([...rest.map((dim) => x.shape[dim]), countReduced(x.shape, reduction)]);
}
