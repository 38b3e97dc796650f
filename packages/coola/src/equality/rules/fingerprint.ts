import { types } from "node:util";
import { Tensor } from "@x/core";
import { isObject } from "@x/core/internal";
import { ownKeys } from "../../types/entries.js";

/** Deeper parts and later elements are left out, which keeps the stack short and a large tensor cheap. */
const MAX_DEPTH = 64;
const MAX_ELEMENTS = 4096;
const MULTIPLIER = 0x2c1b3c6d;
const MASK = 2 ** 30 - 1;

function mix(hash: number, value: number): number {
  const product = Math.imul((hash ^ value) + 1, MULTIPLIER);
  // Thirty bits stay a small integer in the engine.
  return (product ^ (product >>> 15)) & MASK;
}

function ofText(text: string): number {
  let hash = text.length;
  for (let at = 0; at < text.length; at++) hash = mix(hash, text.charCodeAt(at));
  return hash;
}

function ofPrimitive(value: unknown): number {
  if (typeof value === "number" && value === (value & MASK)) return value & MASK;
  return typeof value === "function" ? 0 : ofText(String(value));
}

function ofElements(elements: ArrayLike<number | bigint>): number {
  let hash = elements.length;
  for (let at = 0; at < Math.min(elements.length, MAX_ELEMENTS); at++) hash = mix(hash, ofPrimitive(elements[at]));
  return hash;
}

function ofTensor(tensor: Tensor): number {
  const elements = tensor.detach().flatten();
  return ofElements(elements.narrow(0, 0, Math.min(elements.numel(), MAX_ELEMENTS)).data());
}

/** Numbers that are nearly always the same for exactly equal values. They say where to look first, and prove nothing. */
export class Fingerprints {
  readonly #known = new Map<object, number>();

  of(value: unknown, depth: number = 0): number {
    if (!isObject(value)) return ofPrimitive(value);
    const known = this.#known.get(value);
    if (known !== undefined || depth === MAX_DEPTH) return known ?? 0;
    // What a cycle finds when it comes back here.
    this.#known.set(value, 0);
    const hash = this.#ofObject(value, depth + 1);
    this.#known.set(value, hash);
    return hash;
  }

  #ofObject(value: object, depth: number): number {
    if (Object.getPrototypeOf(value) === Object.prototype) return this.#ofFields(value, depth);
    if (value instanceof Tensor) return ofTensor(value);
    if (types.isTypedArray(value)) return ofElements(value);
    if (types.isAnyArrayBuffer(value)) return ofElements(new Uint8Array(value));
    if (types.isDate(value) || types.isBoxedPrimitive(value)) return ofText(String(value.valueOf()));
    if (types.isRegExp(value) || value instanceof URL || value instanceof Error) return ofText(String(value));
    if (Array.isArray(value))
      return value.reduce((hash: number, item) => mix(hash, this.of(item, depth)), value.length);
    if (!(value instanceof Set || value instanceof Map)) return this.#ofFields(value, depth);
    // A sum does not depend on the order.
    let sum = 0;
    for (const item of value) sum = (sum + mix(0, this.of(item, depth))) & MASK;
    return sum;
  }

  #ofFields(value: object, depth: number): number {
    let sum = 0;
    for (const key of ownKeys(value))
      sum = (sum + mix(ofPrimitive(key), this.of(Reflect.get(value, key), depth))) & MASK;
    return sum;
  }
}
