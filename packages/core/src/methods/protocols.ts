// What JavaScript itself asks of a tensor: its text, its number, its JSON and its entries.

import type { DType } from "../device/dtype.js";
import { needsGradient } from "../dispatch/record.js";
import { readElements } from "../tensor/host.js";
import { checkNestable, nest } from "../tensor/nesting.js";
import { formatShape } from "../tensor/shape.js";
import type { Tensor } from "../tensor/tensor.js";
import { formatTensor } from "./print.js";

/** An element in JSON, or arrays of them. */
type JsonValues = number | boolean | string | JsonValues[];

/** What `JSON.stringify` makes of a tensor. */
export interface TensorJson {
  dtype: DType;
  shape: number[];
  /** As from `toArray`. What no JSON number holds is a string: `"NaN"`, `"-Infinity"` or an int64 beyond 2^53. */
  values: JsonValues;
}

/** The members of `Tensor` that JavaScript calls. */
export interface Protocols {
  /** The dtype, the shape and the values. `JSON.stringify` and snapshots call it. */
  toJSON(): TensorJson;
  /** The entries along the first dimension, as views. A 0-d tensor is not iterable. */
  [Symbol.iterator](): IterableIterator<Tensor>;
}

function print(this: Tensor): string {
  return formatTensor(this);
}

function toPrimitive(this: Tensor, hint: string): string | number {
  if (hint === "string") return this.toString();
  if (this.numel() === 1) return Number(this.item());
  throw new TypeError(
    `only a tensor of one element converts to a number, got the shape ${formatShape(this.shape)}; ` +
      "use methods such as add and lt for its elements, or String(x) for its text",
  );
}

function toJsonNumber(value: number | bigint): number | string {
  const number = Number(value);
  const isExact = typeof value === "bigint" ? Number.isSafeInteger(number) : Number.isFinite(number);
  return isExact ? number : String(value);
}

function toJSON(this: Tensor): TensorJson {
  const { dtype, shape } = this;
  checkNestable("toJSON", shape);
  const elements = readElements(this, "toJSON");
  const values = nest(shape, (at) => (dtype === "bool" ? elements[at] !== 0 : toJsonNumber(elements[at])));
  return { dtype, shape: [...shape], values: values as JsonValues };
}

function* entries(this: Tensor): IterableIterator<Tensor> {
  // One node for all entries keeps the backward pass linear in their number.
  if (needsGradient([this])) yield* this.unbind(0);
  else for (let at = 0; at < this.shape[0]; at++) yield this.select(0, at);
}

function method(value: unknown): PropertyDescriptor {
  return { value, writable: true, configurable: true };
}

/** The properties that `Tensor.prototype` gets. */
export const protocols: PropertyDescriptorMap = {
  toString: method(print),
  toJSON: method(toJSON),
  [Symbol.for("nodejs.util.inspect.custom")]: method(print),
  [Symbol.toPrimitive]: method(toPrimitive),
  // Test frameworks descend into whatever has an iterator, so a 0-d tensor must have none, rather than one that throws.
  [Symbol.iterator]: {
    get(this: Partial<Tensor>) {
      return this.shape?.length === 0 ? undefined : entries;
    },
    configurable: true,
  },
};
