// Checks of the arguments that are not tensors or shapes.
import { describe } from "./options.js";

/** Returns `value`, or throws unless it is one of `choices`. */
export function checkChoice<const Choice>(
  op: string,
  name: string,
  value: unknown,
  choices: readonly Choice[],
): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw new RangeError(`${op}: ${name} must be one of ${choices.map(describe).join(", ")}, got ${describe(value)}`);
}

/** Returns `value`, or throws unless it is a number. */
export function checkNumber(op: string, name: string, value: unknown): number {
  if (typeof value === "number") return value;
  throw new TypeError(`${op}: ${name} must be a number, got ${describe(value)}`);
}

/** Returns `value`, or throws unless it is a number from `min` to `max`, both included. */
export function checkRange(op: string, name: string, value: unknown, min: number, max: number = Infinity): number {
  const number = checkNumber(op, name, value);
  if (number >= min && number <= max) return number;
  const range = max === Infinity ? `be at least ${min}` : `lie in [${min}, ${max}]`;
  throw new RangeError(`${op}: ${name} must ${range}, got ${number}`);
}

/** Returns `value`, or throws unless it is a number above 0. */
export function checkPositive(op: string, name: string, value: unknown): number {
  if (checkNumber(op, name, value) > 0) return value as number;
  throw new RangeError(`${op}: ${name} must be positive, got ${value}`);
}

/** Returns `value`, or throws unless it is a finite number from `min` to `max`, both included. */
export function checkFinite(op: string, name: string, value: unknown, min = -Infinity, max = Infinity): number {
  const number = checkNumber(op, name, value);
  if (Number.isFinite(number) && number >= min && number <= max) return number;
  const bounds = max < Infinity ? ` in [${min}, ${max}]` : min > -Infinity ? ` of at least ${min}` : "";
  throw new RangeError(`${op}: ${name} must be a finite number${bounds}, got ${number}`);
}

/** Returns `value`, or throws unless it is a whole number of at least `min`. */
export function checkInteger(op: string, name: string, value: unknown, min: number = -Infinity): number {
  if (Number.isSafeInteger(value) && (value as number) >= min) return value as number;
  const bound = min === -Infinity ? "" : ` of at least ${min}`;
  throw new RangeError(`${op}: ${name} must be a whole number${bound}, got ${describe(value)}`);
}

/** Returns a copy of `values`, or throws unless it is an array of whole numbers of at least `min`. */
export function checkIntegers(op: string, name: string, values: unknown, min: number = -Infinity): number[] {
  if (!Array.isArray(values))
    throw new TypeError(`${op}: ${name} must be an array of numbers, got ${describe(values)}`);
  return Array.from(values, (value) => checkInteger(op, `each entry of ${name}`, value, min));
}

/** Returns `value`, or throws unless it is a function. */
export function checkFunction<Value>(op: string, name: string, value: Value): Value {
  if (typeof value === "function") return value;
  throw new TypeError(`${op}: ${name} must be a function, got ${describe(value)}`);
}

/** Returns `value`, or throws unless it is an instance of `kind`. */
export function checkInstance<Value>(
  op: string,
  name: string,
  value: unknown,
  kind: abstract new (...args: never[]) => Value,
): Value {
  if (value instanceof kind) return value;
  throw new TypeError(`${op}: ${name} must be an instance of ${kind.name}, got ${describe(value)}`);
}
