// Shape arithmetic and constants stay on the CPU. They depend on no input's data, so a trace allows reading them.

import type { Tensor } from "@x/core";
import { formatShape } from "@x/core/internal";

/** The elements of each host value, or null until they are first read. */
const hostValues = new WeakMap<Tensor, readonly number[] | null>();

/** Notes that `value` follows from the file and the shapes of the inputs alone. */
export function markHostValue(value: Tensor): Tensor {
  if (!hostValues.has(value)) hostValues.set(value, null);
  return value;
}

function readNumbers(value: Tensor): number[] {
  return Array.from(value.data() as ArrayLike<number | bigint>, Number);
}

/** The elements of a setting. One that depends on the inputs' data works too, though it cannot be compiled. */
export function numbersOf(value: Tensor): readonly number[] {
  if (!hostValues.has(value)) return readNumbers(value);
  const numbers = hostValues.get(value) ?? readNumbers(value);
  hostValues.set(value, numbers);
  return numbers;
}

/** The one element of a setting. */
export function numberOf(value: Tensor): number {
  if (value.numel() !== 1) throw new RangeError(`expected one number, got the shape ${formatShape(value.shape)}`);
  return numbersOf(value)[0];
}

/** The elements of an optional setting, or else `fallback`, which older operator sets give as an attribute. */
export function numbersOr(value: Tensor | undefined, fallback: readonly number[]): readonly number[];
export function numbersOr(value: Tensor | undefined, fallback?: readonly number[]): readonly number[] | undefined;
export function numbersOr(value: Tensor | undefined, fallback?: readonly number[]): readonly number[] | undefined {
  return value ? numbersOf(value) : fallback;
}

/** The value of a 0-d host value, which lets an operator take a quicker way. */
export function knownScalar(value: Tensor): number | undefined {
  return value.ndim === 0 && hostValues.has(value) ? numberOf(value) : undefined;
}
