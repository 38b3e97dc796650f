import { checkChoice, describe, readOptions } from "@x/core/internal";
import { objectsAreEqual } from "../equality/compare.js";
import { type Dict, keyText, readDicts } from "./dicts.js";

/** The options of `mergeMappings`. */
export interface MergeMappingsOptions {
  /**
   * What becomes of a value whose key already holds a different one. It throws (`"raise"`, the default), loses
   * (`"first"`), wins (`"last"`), or takes the first free key of `key_1`, `key_2`, … (`"suffix"`).
   */
  onDuplicate?: "raise" | "first" | "last" | "suffix";
}

/** One object with the entries of all. Values are not merged, and one that equals the value under its key is skipped. */
export function mergeMappings<Value>(
  list: readonly Dict<Value>[],
  options?: MergeMappingsOptions,
): Record<string, Value> {
  const op = "mergeMappings";
  const { onDuplicate } = readOptions(op, options, { onDuplicate: "raise" });
  checkChoice(op, "onDuplicate", onDuplicate, ["raise", "first", "last", "suffix"]);
  const merged = new Map<string | symbol, Value>();
  // Each search goes on from the last, so that many duplicates of a key take linear time.
  const lastSuffixes = new Map<string, number>();
  const freeKey = (key: string): string => {
    let suffix = lastSuffixes.get(key) ?? 1;
    while (merged.has(`${key}_${suffix}`)) suffix++;
    lastSuffixes.set(key, suffix);
    return `${key}_${suffix}`;
  };
  for (const [index, entries] of readDicts(op, list).entries()) {
    for (const [key, value] of entries) {
      if (!merged.has(key)) merged.set(key, value);
      else if (onDuplicate === "first" || objectsAreEqual(merged.get(key), value)) continue;
      else if (onDuplicate === "last") merged.set(key, value);
      else if (onDuplicate === "suffix") merged.set(freeKey(keyText(op, key)), value);
      else throw new RangeError(`${op}: item ${index} has another value for ${describe(key)}; choose an onDuplicate`);
    }
  }
  return Object.fromEntries(merged);
}
