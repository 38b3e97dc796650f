import { CallableObject } from "./callable.js";
import { nearestName } from "./nearest-name.js";

/** Whether `value` is an object, counting one that can also be called, as a module can. */
export function isObject(value: unknown): value is object {
  return (typeof value === "object" && value !== null) || value instanceof CallableObject;
}

/** A short description of a wrong value, for error messages. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 80));
  if (!isObject(value)) return typeof value === "function" ? "a function" : String(value);
  return Array.isArray(value) ? "an array" : `an instance of ${value.constructor?.name ?? "Object"}`;
}

/** Whether `value` is an object literal rather than an array or an instance. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** One default for every option; `undefined` where an option has none. */
export type Defaults<Options> = { [Key in keyof Required<Options>]: Options[Key] | undefined };

/** `Options` in which those that have a default are always present. */
export type WithDefaults<Options, Given> = {
  [Key in keyof Required<Options>]: undefined extends Given[Key & keyof Given]
    ? Options[Key] | undefined
    : Exclude<Options[Key], undefined>;
};

function hintAt(key: string, known: readonly string[]): string {
  const nearest = nearestName(key, known);
  if (nearest !== undefined) return `did you mean "${nearest}"?`;
  return known.length === 0 ? "it takes none" : `the options are ${known.join(", ")}`;
}

/** Fills in `defaults`, which must list every option. An unknown option throws, and names a close one or else all. */
export function readOptions<Options extends object, const Given extends Defaults<Options>>(
  op: string,
  options: Options | undefined,
  defaults: Given,
): WithDefaults<Options, Given> {
  if (options === undefined) return defaults as WithDefaults<Options, Given>;
  if (!isPlainObject(options)) throw new TypeError(`${op}: expected an options object, got ${describe(options)}`);
  const merged: Record<string, unknown> = { ...defaults };
  for (const key of Object.keys(options)) {
    if (!Object.hasOwn(defaults, key)) {
      throw new TypeError(`${op}: unknown option ${describe(key)}; ${hintAt(key, Object.keys(defaults))}`);
    }
    const value = options[key];
    // "false" and 0 would otherwise pass for flags without a word.
    if (typeof merged[key] === "boolean" && value !== undefined && typeof value !== "boolean") {
      throw new TypeError(`${op}: ${key} must be true or false, got ${describe(value)}`);
    }
    if (value !== undefined) merged[key] = value;
  }
  return merged as WithDefaults<Options, Given>;
}

/** Reads `x.sum(1)` and `x.sum([0, 1])` as `{ dim }`, or as the option `key`. */
export function bareDim<Options extends object>(
  options: Options | number | readonly number[] | undefined,
  key: string = "dim",
): Options | undefined {
  return (typeof options === "number" || Array.isArray(options) ? { [key]: options } : options) as Options | undefined;
}
