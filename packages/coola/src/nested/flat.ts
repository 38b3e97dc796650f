import { describe, readOptions } from "@x/core/internal";
import { SetTransformer } from "../recursive/containers.js";
import { type LeafTest, leavesInDepth } from "../recursive/parts.js";
import { LeafTransformer } from "../recursive/registry.js";
import { checkText, type Dict, keyText, readDict } from "./dicts.js";

/** The options of `fromFlatDict`. */
export interface FromFlatDictOptions {
  /** What stands between the keys of a path. Default `"."`. */
  separator?: string;
}

/** The options of `toFlatDict`. */
export interface ToFlatDictOptions extends FromFlatDictOptions {
  /** The first key of every path. Default: none. */
  prefix?: string;
}

// The members of a set have no keys.
const staysWhole: LeafTest = (transformer) =>
  transformer instanceof LeafTransformer || transformer instanceof SetTransformer;

/**
 * The leaves of nested data under their joined paths, such as `layers.0.size`. A `Set` is a leaf, an empty container
 * leaves nothing, and of two equal paths the later wins.
 */
export function toFlatDict(data: unknown, options?: ToFlatDictOptions): Record<string, unknown> {
  const op = "toFlatDict";
  const { prefix, separator } = readOptions(op, options, { prefix: undefined, separator: "." });
  checkText(op, "separator", separator);
  const start = prefix === undefined ? [] : [checkText(op, "prefix", prefix)];
  const entries = Array.from(leavesInDepth(data, staysWhole), ({ keys, value }) => {
    const path = [...start, ...keys.map((key) => keyText(op, key))];
    if (path.length > 0) return [path.join(separator), value];
    throw new TypeError(`${op}: ${describe(data)} is no container, so it needs a prefix to be its key`);
  });
  return Object.fromEntries(entries);
}

function define(owner: object, key: string, value: unknown): void {
  // Assigning to `__proto__` would change the prototype.
  Object.defineProperty(owner, key, { value, writable: true, enumerable: true, configurable: true });
}

/** Nested plain objects from joined paths; it never makes an array. A path that another one extends throws. */
export function fromFlatDict(data: Dict, options?: FromFlatDictOptions): Record<string, unknown> {
  const op = "fromFlatDict";
  const { separator } = readOptions(op, options, { separator: "." });
  if (checkText(op, "separator", separator) === "") throw new RangeError(`${op}: separator must not be empty`);
  const root: Record<string, unknown> = {};
  // Only these may be written into. Any other object is a value of the caller's.
  const branches = new Set<unknown>([root]);
  for (const [path, value] of readDict(op, "the data", data)) {
    const keys = keyText(op, path).split(separator);
    let branch = root;
    for (const [depth, key] of keys.entries()) {
      const isLast = depth === keys.length - 1;
      if (!Object.hasOwn(branch, key)) {
        define(branch, key, isLast ? value : {});
        if (!isLast) branches.add(branch[key]);
      } else if (isLast || !branches.has(branch[key])) {
        const shared = keys.slice(0, depth + 1).join(separator);
        throw new RangeError(`${op}: ${describe(shared)} has a value, and is also the start of another path`);
      }
      branch = branch[key] as Record<string, unknown>;
    }
  }
  return root;
}
