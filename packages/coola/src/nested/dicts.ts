// Results are built as maps and turned into objects by `Object.fromEntries`, for which `__proto__` is an ordinary key.
import { describe } from "@x/core/internal";
import { entriesOf } from "../types/entries.js";
import { isPlainData } from "../types/type-of.js";

/** A plain object, or a `Map` whose keys an object can have. */
export type Dict<Value = unknown> = Readonly<Record<string, Value>> | ReadonlyMap<string | number, Value>;

/** The entries of a `Dict`, under the keys that an object would give them. */
export function readDict<Value>(op: string, name: string, dict: Dict<Value>): Map<string | symbol, Value> {
  if (!(dict instanceof Map) && !isPlainData(dict)) {
    throw new TypeError(`${op}: ${name} must be a plain object or a Map, got ${describe(dict)}`);
  }
  const entries = new Map<string | symbol, Value>();
  for (const [given, value] of entriesOf(dict)) {
    const key = typeof given === "symbol" ? given : keyText(op, given);
    if (entries.has(key)) throw new RangeError(`${op}: ${name} has ${describe(key)} as two keys of different types`);
    entries.set(key, value as Value);
  }
  return entries;
}

/** The entries of each `Dict` in an array. */
export function readDicts<Value>(op: string, dicts: readonly Dict<Value>[]): Map<string | symbol, Value>[] {
  if (Array.isArray(dicts)) return Array.from(dicts, (dict, index) => readDict(op, `item ${index}`, dict));
  throw new TypeError(`${op}: expected an array, got ${describe(dicts)}`);
}

/** A key as text. Objects and symbols are refused, since different ones would get the same text. */
export function keyText(op: string, key: unknown): string {
  if (key === null || !["object", "function", "symbol"].includes(typeof key)) return String(key);
  throw new TypeError(`${op}: ${describe(key)} cannot be a key here, since it has no text of its own`);
}

/** Returns `value`, or throws unless it is a string. */
export function checkText(op: string, name: string, value: unknown): string {
  if (typeof value === "string") return value;
  throw new TypeError(`${op}: ${name} must be a string, got ${describe(value)}`);
}
