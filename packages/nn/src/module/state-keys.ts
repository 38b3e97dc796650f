// Pairs the keys of a state with those of a module, and finds what stands between them.

import { isPlainObject } from "@x/core/internal";

/** The keys of a module. */
type Wanted = ReadonlyMap<string, unknown>;

/** Old checkpoints, and those converted from other frameworks, lack a batch norm's counter. PyTorch allows that. */
function isOptional(key: string): boolean {
  return key === "num_batches_tracked" || key.endsWith(".num_batches_tracked");
}

/** The keys that only the module has, and those that only the state has. */
export function compareKeys(
  wanted: Wanted,
  given: readonly string[],
): { missingKeys: string[]; unexpectedKeys: string[] } {
  const present = new Set(given);
  return {
    missingKeys: [...wanted.keys()].filter((key) => !present.has(key) && !isOptional(key)),
    unexpectedKeys: given.filter((key) => !wanted.has(key)),
  };
}

function fits(wanted: Wanted, given: readonly string[]): boolean {
  const { missingKeys, unexpectedKeys } = compareKeys(wanted, given);
  return given.length > 0 && missingKeys.length + unexpectedKeys.length === 0;
}

/** `"a."` and `"a.b."` for `"a.b.c"`. */
function prefixesOf(key: string = ""): string[] {
  return Array.from(key.matchAll(/\./g), ({ index }) => key.slice(0, index + 1));
}

function findRenaming(wanted: Wanted, given: readonly string[]): string | undefined {
  for (const prefix of prefixesOf(given[0])) {
    const shortened = given.map((key) => key.slice(prefix.length));
    if (given.every((key) => key.startsWith(prefix)) && fits(wanted, shortened)) {
      return `removed the prefix "${prefix}" from each key`;
    }
  }
  const [firstWanted] = wanted.keys();
  for (const prefix of prefixesOf(firstWanted)) {
    const lengthened = given.map((key) => prefix + key);
    if (fits(wanted, lengthened)) return `added the prefix "${prefix}" to each key`;
  }
  return undefined;
}

/** What a user would have to do for `state` to fit, if only a prefix or a wrapping object is in the way. */
export function findRemedy(wanted: Wanted, state: Record<string, unknown>): string | undefined {
  for (const [name, inner] of Object.entries(state)) {
    if (!isPlainObject(inner)) continue;
    const keys = Object.keys(inner);
    const unwrapping = `passed the entry ${JSON.stringify(name)} of this object`;
    if (fits(wanted, keys)) return unwrapping;
    const renaming = findRenaming(wanted, keys);
    if (renaming) return `${unwrapping} and ${renaming}`;
  }
  return findRenaming(wanted, Object.keys(state));
}
