import { type NestedArray, readElements, type TensorData } from "../tensor/host.js";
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

/** A copy of the elements, row-major. The 16-bit floats come as a `Float32Array`, and bool as a `Uint8Array`. */
export function data(this: Tensor): TensorData {
  return readElements(this);
}

/** The elements as nested arrays of numbers (booleans for bool), or a bare value for a 0-d tensor. */
export function toArray(this: Tensor): NestedArray {
  const elements = readElements(this, "toArray");
  let next = 0;
  const read = (): NestedArray =>
    this.dtype === "bool" ? elements[next++] !== 0 : toNumber("toArray", elements[next++]);
  const build = (dim: number): NestedArray =>
    dim === this.ndim ? read() : Array.from({ length: this.shape[dim] }, () => build(dim + 1));
  return build(0);
}

/** The only element, as a number (a boolean for bool). */
export function item(this: Tensor): number {
  if (this.numel() !== 1) throw new RangeError(`item: expected one element, got the shape ${formatShape(this.shape)}`);
  const [value] = readElements(this, "item");
  return this.dtype === "bool" ? ((value !== 0) as unknown as number) : toNumber("item", value);
}
