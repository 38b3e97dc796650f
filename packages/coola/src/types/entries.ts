/** A plain object or a `Map`. */
export type Mapping = object;

/** The own enumerable keys of an object, symbols included. */
export function ownKeys(object: object): PropertyKey[] {
  const keys: PropertyKey[] = Object.keys(object);
  for (const symbol of Object.getOwnPropertySymbols(object)) {
    if (hasOwnKey(object, symbol)) keys.push(symbol);
  }
  return keys;
}

/** Whether `key` is one of `ownKeys(object)`. */
export function hasOwnKey(object: object, key: PropertyKey): boolean {
  return Object.prototype.propertyIsEnumerable.call(object, key);
}

/** The values of an object under `keys`. */
export function valuesAt(object: object, keys: readonly PropertyKey[]): unknown[] {
  return keys.map((key) => (object as Record<PropertyKey, unknown>)[key]);
}

/** The `[key, value]` pairs of a mapping. */
export function entriesOf(mapping: Mapping): [unknown, unknown][] {
  if (mapping instanceof Map) return [...mapping];
  return ownKeys(mapping).map((key) => [key, (mapping as Record<PropertyKey, unknown>)[key]]);
}

/** A mapping of the same kind as `model`, with these entries. */
export function mappingLike(model: Mapping, entries: readonly [unknown, unknown][]): Mapping {
  if (model instanceof Map) return new Map(entries);
  // `fromEntries` defines its keys, so that `__proto__` is one like any other.
  const rebuilt = Object.fromEntries(entries);
  return Object.getPrototypeOf(model) === null ? Object.setPrototypeOf(rebuilt, null) : rebuilt;
}
