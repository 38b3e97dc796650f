import { describe } from "@x/core/internal";

/** Throws unless `given` is an object in which each of the fields `arrays` is an array. */
export function checkFields(op: string, given: unknown, arrays: readonly string[]): void {
  if (typeof given !== "object" || given === null)
    throw new TypeError(`${op}: expected an object, got ${describe(given)}`);
  for (const name of arrays) {
    const value: unknown = Reflect.get(given, name);
    if (!Array.isArray(value)) throw new TypeError(`${op}: ${name} must be an array, got ${describe(value)}`);
  }
}
