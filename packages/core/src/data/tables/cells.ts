// What one cell of a table may be.

import { describe } from "../../checks/options.js";
import { foldName } from "../csv/layout.js";
import { isMissing, isMissingMeasure } from "../csv/missing.js";
import { looksNumeric } from "../csv/numbers.js";
import { cleanText } from "../csv/rows.js";

/** A cell as a file or a program gives it. */
export type Cell = string | number | boolean | Date | null | undefined;

/** One row, by the names of its columns. */
export type TableRow = Readonly<Record<string, Cell>>;

const YES = /^(yes|y|true|t)$/i;
const NO = /^(no|n|false|f)$/i;

/** A cell as trimmed text. */
export function textOf(cell: Cell): string {
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? "" : cell.toISOString();
  if (typeof cell === "object" && cell !== null)
    throw new TypeError(`expected text, a number or a date, got ${describe(cell)}`);
  return typeof cell === "string" ? cleanText(cell) : String(cell ?? "");
}

/** 1 for a way of saying yes, and 0 for one of saying no. */
export function readYesNo(text: string): number | undefined {
  return YES.test(text) ? 1 : NO.test(text) ? 0 : undefined;
}

/** The form in which two spellings of one category are equal. */
export function categoryKey(text: string): string {
  if (isMissing(text)) return "";
  // A spreadsheet may save 3 as 3.0, but a leading zero belongs to a code.
  return /^-?(0|[1-9]\d{0,14})\.0*$/.test(text) ? String(Number(text)) : foldName(text);
}

/** A column is of a kind if this share of its filled cells is. The others are taken for notes that mean no value. */
const DECIDING_SHARE = 0.9;

/** Whether nearly all of the filled cells pass `test`, and at least one does. */
export function mostlyPass(texts: readonly string[], test: (text: string) => boolean): boolean {
  let filled = 0;
  let failed = 0;
  for (const text of texts) {
    if (isMissingMeasure(text)) continue;
    filled++;
    if (!test(text) && ++failed > (1 - DECIDING_SHARE) * texts.length) return false;
  }
  return filled > 0 && failed <= (1 - DECIDING_SHARE) * filled;
}

/** Whether a column of bare numbers is one of numbers. */
export function holdsNumbers(texts: readonly string[]): boolean {
  return mostlyPass(texts, looksNumeric);
}

/** How often each text occurs. */
export function tally(keys: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}
