import { isObject } from "@x/core/internal";
import { preview } from "../../text/path.js";
import { entriesOf, hasOwnKey, type Mapping, ownKeys, valuesAt } from "../../types/entries.js";
import { haveSameType, typeName } from "../../types/type-of.js";
import type { EqualityConfig } from "../config.js";
import { Frame } from "../trail.js";
import { walk } from "../walk.js";
import { Candidates } from "./candidates.js";
import { Fingerprints } from "./fingerprint.js";

/** Whether the types match; reports it if not. */
export function sameType(actual: unknown, expected: unknown, config: EqualityConfig): boolean {
  if (haveSameType(actual, expected)) return true;
  return config.differ(() => `types differ: got ${typeName(actual)}, expected ${typeName(expected)}`);
}

/** Whether two lengths match; reports it if not. */
export function sameLength(actual: number, expected: number, config: EqualityConfig): boolean {
  return actual === expected || config.differ(() => `lengths differ: got ${actual}, expected ${expected}`);
}

function keysDiffer(extra: readonly unknown[], missing: readonly unknown[], config: EqualityConfig): false {
  const list = (label: string, keys: readonly unknown[]): string[] =>
    keys.length === 0 ? [] : [`${label} ${keys.slice(0, 8).map(preview).join(", ")}${keys.length > 8 ? ", ..." : ""}`];
  return config.differ(() => `keys differ: ${[...list("missing", missing), ...list("unexpected", extra)].join("; ")}`);
}

/** The fields of two objects in pairs, or false if their keys differ. */
export function openFields(actual: object, expected: object, config: EqualityConfig): Frame | false {
  const keys = ownKeys(actual);
  const expectedKeys = ownKeys(expected);
  let same = keys.length === expectedKeys.length;
  for (let at = 0; same && at < keys.length; at++)
    same = keys[at] === expectedKeys[at] || hasOwnKey(expected, keys[at]);
  if (same) return new Frame(actual, expected, valuesAt(actual, keys), valuesAt(expected, keys), keys, config);
  const extra = keys.filter((key) => !hasOwnKey(expected, key));
  const missing = expectedKeys.filter((key) => !hasOwnKey(actual, key));
  return keysDiffer(extra, missing, config);
}

/** Compares two children of `actual` and `expected` without reporting, as one level of nesting. */
function trial(actual: object, expected: object, left: unknown, right: unknown, config: EqualityConfig): boolean {
  return walk(new Frame(actual, expected, [left], [right], null, config));
}

/** A mapping as a `Map`. */
export function asMap(mapping: Mapping): ReadonlyMap<unknown, unknown> {
  return mapping instanceof Map ? mapping : new Map(entriesOf(mapping));
}

/**
 * The values of two maps in pairs, or false if their keys differ. An object key that the other map lacks goes with
 * an exactly equal key there; with `keysOnly`, whatever its value.
 */
export function openEntries(
  actual: ReadonlyMap<unknown, unknown>,
  expected: ReadonlyMap<unknown, unknown>,
  config: EqualityConfig,
  { keysOnly = false, allowMissing = false } = {},
): Frame | false {
  const keys: unknown[] = [];
  const unpaired: unknown[] = [];
  for (const key of actual.keys()) (expected.has(key) ? keys : unpaired).push(key);
  if (keys.length < Math.max(actual.size, expected.size)) {
    const silent = config.silent();
    const fingerprints = new Fingerprints();
    const valuesAreExact = !keysOnly && config.exact() === config;
    const fingerprintOf = (map: ReadonlyMap<unknown, unknown>, key: unknown): number =>
      fingerprints.of(valuesAreExact ? [key, map.get(key)] : key);
    const candidates = new Candidates(
      [...expected.keys()].filter((key) => !actual.has(key)),
      (key) => fingerprintOf(expected, key),
    );
    const sameEntry = (key: unknown, other: unknown): boolean =>
      trial(actual, expected, key, other, silent.exact()) &&
      (keysOnly || trial(actual, expected, actual.get(key), expected.get(other), silent));
    const findPartner = (key: unknown): boolean =>
      candidates.take(
        () => fingerprintOf(actual, key),
        (other) => sameEntry(key, other),
      );
    const extra = unpaired.filter((key) => !(isObject(key) && findPartner(key)));
    const missing = candidates.left;
    if (extra.length > 0 || (missing.length > 0 && !allowMissing)) return keysDiffer(extra, missing, config);
  }
  const [left, right] = [actual, expected].map((map) => keys.map((key) => map.get(key)));
  return new Frame(actual, expected, left, right, keys, config);
}

/** Pairs the members of two sets, in any order. `config` must have no tolerance. */
export function openMembers(actual: Set<unknown>, expected: Set<unknown>, config: EqualityConfig): Frame | boolean {
  if (!sameLength(actual.size, expected.size, config)) return false;
  const unexpected = (member: unknown): false => config.differ(() => `members differ: unexpected ${preview(member)}`);
  if (!config.equalNan && actual.has(Number.NaN)) return config.differ(() => "a member is NaN");
  const unpaired = [...actual].filter((member) => !expected.has(member));
  const others = [...expected].filter((member) => !actual.has(member));
  // A lone object has only one possible partner, so it needs no search, and none of the engine's stack.
  if (unpaired.length === 1 && isObject(unpaired[0])) {
    return new Frame(actual, expected, unpaired, others, [[...actual].indexOf(unpaired[0])], config);
  }
  const silent = config.silent();
  const fingerprints = new Fingerprints();
  const candidates = new Candidates(others, (member) => fingerprints.of(member));
  const findPartner = (member: unknown): boolean =>
    candidates.take(
      () => fingerprints.of(member),
      (other) => trial(actual, expected, member, other, silent),
    );
  const allPaired = unpaired.every((member) => (isObject(member) && findPartner(member)) || unexpected(member));
  // Nothing is left to compare, but the set counts towards `maxDepth` as any container does.
  return allPaired && new Frame(actual, expected, [], [], null, config);
}
