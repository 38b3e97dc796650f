import { isObject } from "@x/core/internal";
import { foreignTypeOfInstance, foreignTypeOfLiteral } from "./foreign-types.js";

/** A class, or `Number`, `BigInt`, `Symbol` and so on for primitives. */
export interface Type {
  readonly name: string;
  readonly prototype: unknown;
}

function isLiteralPrototype(prototype: object | null): boolean {
  // The last test is for the literals of another realm, such as a `vm` context.
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/**
 * The prototype that stands for the type of `value`: `Object.prototype` for all plain objects, and that of a
 * `ForeignType` for an object of another package. Unlike `constructor`, no key of the data can hide it.
 */
export function prototypeOf(value: unknown): object | null {
  if (value === null || value === undefined) return null;
  const prototype = Object.getPrototypeOf(value);
  if (typeof value !== "object" || prototype === Array.prototype) return prototype;
  // The `Array.prototype` of any realm is itself an array, and that of a subclass is not.
  if (Array.isArray(value)) return prototype === null || Array.isArray(prototype) ? Array.prototype : prototype;
  if (isLiteralPrototype(prototype)) return (foreignTypeOfLiteral(value) ?? Object).prototype;
  return foreignTypeOfInstance(value)?.prototype ?? prototype;
}

/** Whether two values have exactly the same type. A subclass is another type. */
export function haveSameType(a: unknown, b: unknown): boolean {
  return typeof a === typeof b && prototypeOf(a) === prototypeOf(b);
}

/** Whether `value` is an object literal that holds data. */
export function isPlainData(value: unknown): value is Record<PropertyKey, unknown> {
  return prototypeOf(value) === Object.prototype;
}

/** `typeof` for primitives and functions, `null`, or the name of the class. */
export function typeName(value: unknown): string {
  if (value === null) return "null";
  return isObject(value) ? prototypeOf(value)?.constructor?.name || "Object" : typeof value;
}
