import { readFile } from "node:fs/promises";
import { describe } from "../checks/options.js";
import type { DataSplit } from "./splits.js";
import { decodeText } from "./text.js";

const MAX_CLASSES = 2 ** 20;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** UTF-8 sorts by code point, which JavaScript's own comparison of strings does not. */
function byCodePoint(a: string, b: string): number {
  return Buffer.compare(Buffer.from(a), Buffer.from(b));
}

/** Class names in their order: by value if all are numbers, and otherwise by code point. */
export function sortClasses(names: Iterable<string>): string[] {
  const sorted = [...names].sort(byCodePoint);
  return sorted.every((name) => NUMBER.test(name)) ? sorted.sort((a, b) => Number(a) - Number(b)) : sorted;
}

/** Warns of two classes that are probably one, typed in two ways. Single letters differ by their case on purpose. */
export function warnOfLookalikes(classes: readonly string[], sourceName: string): void {
  const seen = new Map<string, string>();
  for (const name of classes) {
    const words = name.length > 1 ? name.normalize("NFKC").toLowerCase().replace(/\s+/g, " ").replace(/\.$/, "") : name;
    const key = NUMBER.test(name) && name.length < 16 ? String(Number(name)) : words;
    if (seen.has(key)) {
      const message = `${sourceName} has the labels ${describe(seen.get(key))} and ${describe(name)}, read as two classes`;
      process.emitWarning(message, { code: "X_SIMILAR_CLASSES" });
      return;
    }
    seen.set(key, name);
  }
}

/** The lines of a file of class names. */
export async function readClassNames(path: string, encoding?: string): Promise<string[]> {
  const lines = decodeText(await readFile(path), path, encoding)
    .toString()
    .split(/[\r\n]+/);
  const names = lines.map((line) => line.trim()).filter((line) => line !== "");
  if (names.length === 0) throw new Error(`${path} is empty; name one class a line in it, or delete it`);
  return names;
}

/** The classes of splits whose targets are class numbers: `names` if they suffice, and by default "0", "1", …. */
export function numberedClasses(splits: readonly DataSplit[], names?: readonly string[]): string[] {
  const filled = splits.map(({ targets }) => targets).filter((targets) => targets.numel() > 0);
  // float64 holds any label well enough to report it.
  const ends = filled
    .flatMap((targets) => [targets.amin(), targets.amax()])
    .map((end) => Number(end.to("float64").item()));
  const limit = names?.length ?? MAX_CLASSES;
  const stray = ends.find((label) => label < 0 || label >= limit);
  if (stray !== undefined) throw new RangeError(`a label is ${stray}; expected class numbers from 0 to ${limit - 1}`);
  return names ? [...names] : Array.from({ length: Math.max(-1, ...ends) + 1 }, (_, label) => String(label));
}
