import {
  type NestedArray,
  type NumericData,
  readElements,
  type TensorData,
  type TensorValues,
} from "../tensor/host.js";
import { checkNestable, nest } from "../tensor/nesting.js";
import { formatShape } from "../tensor/shape.js";
import type { Tensor } from "../tensor/tensor.js";

function toNumber(op: string, value: number | bigint): number {
  const number = Number(value);
  if (
    typeof value === "number" ||
    Number.isSafeInteger(number) ||
    (Math.abs(number) === 2 ** 53 && BigInt(number) === value)
  ) {
    return number;
  }
  throw new RangeError(`${op}: the int64 ${value} is beyond 2^53, so no JS number holds it; use data()`);
}

// The second signature of each function is the one that `ReturnType` reads.

/**
 * A copy of the elements, row-major. The 16-bit floats come as a `Float32Array`, bool as a `Uint8Array`, and int64 as
 * a `BigInt64Array`, which `data<BigInt64Array>()` tells the compiler.
 */
export function data<Data extends TensorData = NumericData>(this: Tensor): Data;
export function data(this: Tensor): TensorData;
export function data(this: Tensor): TensorData {
  return readElements(this);
}

/**
 * The elements as nested arrays of numbers (booleans for bool), or a bare value for a 0-d tensor. An exact type can be
 * given, as in `toArray<boolean[][]>()`.
 */
export function toArray<Values extends NestedArray = TensorValues>(this: Tensor): Values;
export function toArray(this: Tensor): NestedArray;
export function toArray(this: Tensor): NestedArray {
  checkNestable("toArray", this.shape);
  const elements = readElements(this, "toArray");
  const isBool = this.dtype === "bool";
  return nest(this.shape, (at) => (isBool ? elements[at] !== 0 : toNumber("toArray", elements[at]))) as NestedArray;
}

/** The only element: a number, or for a bool tensor a boolean, which `item<boolean>()` tells the compiler. */
export function item<Value extends number | boolean = number>(this: Tensor): Value;
export function item(this: Tensor): number;
export function item(this: Tensor): number | boolean {
  if (this.numel() !== 1) throw new RangeError(`item: expected one element, got the shape ${formatShape(this.shape)}`);
  const [value] = readElements(this, "item");
  return this.dtype === "bool" ? value !== 0 : toNumber("item", value);
}
