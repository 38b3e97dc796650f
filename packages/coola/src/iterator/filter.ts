import { describe } from "@x/core/internal";
import type { Type } from "../types/type-of.js";

/** The values of a class, which are primitives for `Number`, `String`, `Boolean`, `BigInt` and `Symbol`. */
export type ValueOfType<Kind extends Type> = Kind extends NumberConstructor
  ? number
  : Kind extends StringConstructor
    ? string
    : Kind extends BooleanConstructor
      ? boolean
      : Kind extends BigIntConstructor
        ? bigint
        : Kind extends SymbolConstructor
          ? symbol
          : Kind["prototype"];

const PRIMITIVES = new Map<unknown, string>([
  [Number, "number"],
  [String, "string"],
  [Boolean, "boolean"],
  [BigInt, "bigint"],
  [Symbol, "symbol"],
]);

function matcherOf(type: unknown): (value: unknown) => boolean {
  if (typeof type !== "function" || !type.prototype) {
    throw new TypeError(`filterByType: expected a class or an array of classes, got ${describe(type)}`);
  }
  const primitive = PRIMITIVES.get(type);
  return (value) => typeof value === primitive || value instanceof type;
}

function* keep(items: Iterable<unknown>, accepts: (item: unknown) => boolean): Generator<unknown, void, undefined> {
  for (const item of items) if (accepts(item)) yield item;
}

/** The items that are instances of a class, or of any in an array, read lazily. `Number` and its like match primitives. */
export function filterByType<Kind extends Type>(
  iterable: Iterable<unknown>,
  types: Kind | readonly Kind[],
): Generator<ValueOfType<Kind>, void, undefined> {
  if (typeof iterable?.[Symbol.iterator] !== "function") {
    throw new TypeError(`filterByType: expected an iterable, got ${describe(iterable)}`);
  }
  const matchers = Array.from(Array.isArray(types) ? types : [types], matcherOf);
  const kept = keep(iterable, (item) => matchers.some((matches) => matches(item)));
  return kept as Generator<ValueOfType<Kind>, void, undefined>;
}
