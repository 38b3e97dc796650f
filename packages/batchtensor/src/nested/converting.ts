import { types } from "node:util";
import { getDefaultRegistry, LeafTransformer, recursiveZip, TransformerRegistry } from "@x/coola/recursive";
import type { TensorData } from "@x/core";
import { Tensor, type TensorLike, type ToOptions, tensor } from "@x/core";
import { describe, readOptions } from "@x/core/internal";
import { atPath, lift } from "./lift.js";
import type { ReplaceLeaves } from "./types.js";

type Scalar = number | boolean | bigint;
type Scalars = Scalar | readonly Scalars[];

/** An object of the `ndarray` package, as far as it is read here. */
export interface NDArrayLike {
  readonly data: unknown;
  readonly shape: readonly number[];
  readonly stride: readonly number[];
  readonly offset: number;
}

function isScalar(value: unknown): value is Scalar {
  return typeof value === "number" || typeof value === "boolean" || typeof value === "bigint";
}

/** The most dimensions of a tensor. It also ends the descent into an array that contains itself. */
const MAX_RANK = 16;

function isRectangular(value: unknown): boolean {
  const shape: number[] = [];
  for (let first = value; Array.isArray(first) && shape.length < MAX_RANK; first = first[0]) shape.push(first.length);
  const fits = (item: unknown, dim: number): boolean =>
    dim === shape.length
      ? isScalar(item)
      : Array.isArray(item) && item.length === shape[dim] && item.findIndex((part) => !fits(part, dim + 1)) < 0;
  return !shape.includes(0) && fits(value, 0);
}

/** The default containers, but for the arrays that are one tensor. */
class TensorDataRegistry extends TransformerRegistry {
  readonly #leaf = new LeafTransformer();

  override findFor(value: unknown): ReturnType<TransformerRegistry["findFor"]> {
    return isRectangular(value) ? this.#leaf : getDefaultRegistry().findFor(value);
  }
}

const registry = new TensorDataRegistry();

/**
 * Makes one tensor of each number, boolean, typed array and non-empty rectangular array of numbers or booleans.
 * Other arrays are containers. Tensors are converted only if their dtype or device is not the one asked for.
 */
export function asTensor<Data>(
  data: Data,
  options?: ToOptions,
): ReplaceLeaves<Data, Tensor | Scalars | NodeJS.TypedArray, Tensor> {
  const target = readOptions("asTensor", options, { dtype: undefined, device: undefined });
  const convert = (leaf: unknown, path: string): Tensor => {
    if (leaf instanceof Tensor) return leaf.to(target);
    if (isScalar(leaf) || Array.isArray(leaf) || types.isTypedArray(leaf))
      return atPath(path, () => tensor(leaf as TensorLike, target));
    throw new TypeError(`asTensor: expected numbers, booleans or a tensor at ${path}, got ${describe(leaf)}`);
  };
  return recursiveZip([data], ([leaf], path) => convert(leaf, path), { registry }) as never;
}

function isNDArray(value: unknown): value is NDArrayLike {
  const { shape, stride, offset } = Object(value);
  return Array.isArray(shape) && Array.isArray(stride) && typeof offset === "number";
}

function fromNDArray({ data, shape, stride, offset }: NDArrayLike): Tensor {
  let positions = [offset];
  for (const [dim, length] of shape.entries()) {
    positions = positions.flatMap((start) => Array.from({ length }, (_, index) => start + index * stride[dim]));
  }
  const store = data as ArrayLike<Scalar> | { get(position: number): Scalar };
  const elements = positions.map((at) => ("get" in store ? store.get(at) : store[at]));
  const dtype = types.isTypedArray(data) ? tensor(data.subarray(0, 0)).dtype : undefined;
  return tensor(elements, { shape, dtype, device: "cpu" });
}

/** Copies each typed array into a CPU vector of the matching dtype. An object of the `ndarray` package keeps its shape. */
export function fromTypedArray<Data extends object | []>(
  data: Data,
): ReplaceLeaves<Data, NodeJS.TypedArray | NDArrayLike, Tensor> {
  return recursiveZip([data], ([leaf], path) => {
    if (types.isTypedArray(leaf)) return atPath(path, () => tensor(leaf, { device: "cpu" }));
    if (isNDArray(leaf)) return atPath(path, () => fromNDArray(leaf));
    throw new TypeError(`fromTypedArray: expected a typed array or an ndarray at ${path}, got ${describe(leaf)}`);
  }) as never;
}

/** Each tensor's elements as a flat row-major typed array. The shape is not kept. */
export const toTypedArray = lift((x) => x.data<TensorData>(), "toTypedArray");

/** Each tensor converted as by `Tensor.to`. */
export const to = lift((x, ...args: Parameters<Tensor["to"]>) => x.to(...args), "to");

/** A copy of each tensor. */
export const clone = lift((x) => x.clone(), "clone");

/** Each tensor as it is if it is contiguous, and otherwise a copy that is. */
export const contiguous = lift((x) => x.contiguous(), "contiguous");

/** Each tensor's memory, cut off from the graph of gradients. */
export const detach = lift((x) => x.detach(), "detach");

/** Each tensor in page-locked memory where its backend has such. The CPU backend has none, so they come as they are. */
export const pinMemory = lift((x) => x, "pinMemory");
