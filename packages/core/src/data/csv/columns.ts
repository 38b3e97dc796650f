import { describe } from "../../checks/options.js";
import { listNames } from "../../io/errors.js";
import { isRowNames } from "../id-names.js";
import { foldName, type Layout } from "./layout.js";
import { looksNumeric } from "./numbers.js";
import { cleanText } from "./rows.js";

const LABEL_NAMES = ["label", "class", "target", "y"];

function positionsOf(names: readonly string[], matches: (name: string) => boolean): number[] {
  return names.flatMap((name, position) => (matches(name) ? [position] : []));
}

function describeHeader({ names, headerRow }: Layout): string {
  const advice = names.some(looksNumeric) ? "; if the file has no header, give the option names" : "";
  return `the header${headerRow > 0 ? ` in row ${headerRow}` : ""} has ${listNames(names)}${advice}`;
}

/** A function that gives a column's position. An exact name wins over one that differs in letter case or spaces. */
export function columnFinder(layout: Layout): (name: string) => number {
  const byFoldedName = new Map<string, number[]>();
  for (const [position, name] of layout.names.entries()) {
    const key = foldName(name);
    if (!byFoldedName.get(key)?.push(position)) byFoldedName.set(key, [position]);
  }
  return (name) => {
    const similar = byFoldedName.get(foldName(name)) ?? [];
    const exact = similar.filter((position) => layout.names[position] === cleanText(name));
    const found = exact.length > 0 ? exact : similar;
    if (found.length === 1) return found[0];
    if (found.length === 0) throw new Error(`there is no column ${describe(name)}; ${describeHeader(layout)}`);
    throw new Error(`columns ${found[0] + 1} and ${found[1] + 1} are both named ${describe(name)}; rename one`);
  };
}

/** The position of the one column that has a label's usual name, or -1. */
export function usualLabel(names: readonly string[]): number {
  for (const usual of LABEL_NAMES) {
    const found = positionsOf(names, (name) => foldName(name) === usual);
    // Beside an x, a y is a coordinate.
    if (found.length === 1 && !(usual === "y" && names.map(foldName).includes("x"))) return found[0];
  }
  return -1;
}

/** The label's column where the user named none, if there can be no doubt about it. */
export function guessLabel(layout: Layout): number {
  const { names, sample } = layout;
  const usual = usualLabel(names);
  if (usual >= 0) return usual;
  const last = names.length - 1;
  const holdsText = sample.length > 0 && sample.every(({ cells }) => !looksNumeric(cells[last] ?? ""));
  // Numbers among the names suggest a file without a header, whose first row would be lost.
  if (holdsText && !names.some(looksNumeric)) return last;
  throw new Error(`name the column to predict with the option label; ${describeHeader(layout)}`);
}

/** Every column but the label, the ignored ones, and unnamed ones that hold row names or nothing. */
export function featureColumns(layout: Layout, label: number, ignore: readonly string[]): number[] {
  const { names, sample, headerRow } = layout;
  const find = columnFinder(layout);
  const ignored = new Set(ignore.map(foldName));
  for (const name of ignore) if (!names.some((known) => foldName(known) === foldName(name))) find(name);
  const features = [...names.keys()].filter((position) => {
    if (position === label || ignored.has(foldName(names[position])) || isRowNames(names[position])) return false;
    if (names[position] !== "") return true;
    // pandas and R leave the first column unnamed, for row names.
    if (position === 0 || sample.every(({ cells }) => !cells[position]?.trim())) return false;
    throw new Error(`row ${headerRow}: column ${position + 1} has no name; name it, or leave it out with ignore: [""]`);
  });
  if (features.length === 0) throw new Error(`there is no column of features; ${describeHeader(layout)}`);
  // Prediction finds the features by name, so names must be unique.
  return features.map((position) => find(names[position]));
}
