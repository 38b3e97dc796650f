// Decides what each column of the training rows is.

import { listNames } from "../../io/errors.js";
import { isMissing, isMissingMeasure } from "../csv/missing.js";
import { bareNumber } from "../csv/numbers.js";
import { AN_ID, isIdName } from "../id-names.js";
import type { Cell } from "./cells.js";
import { categoryKey, holdsNumbers, mostlyPass, readYesNo, tally, textOf } from "./cells.js";
import type { ColumnEncoding, Notation } from "./columns.js";
import { DAY_MS, numberReader, timeReader } from "./columns.js";
import { findDateOrder, readDate } from "./dates.js";

/** Rarer categories, and unseen ones, share one feature. */
const MAX_CATEGORIES = 500;
/** With fewer cells than this, all may differ by chance. */
const FEW_CELLS = 20;

/** Whether whole numbers only count the rows, in whatever order, perhaps with some rows taken out. */
function countsRows(texts: readonly string[]): boolean {
  if (texts.length < 5 * FEW_CELLS || !texts.every((text) => /^\d+$/.test(text))) return false;
  const numbers = Float64Array.from(texts, Number).sort();
  return (
    numbers[numbers.length - 1] - numbers[0] < 2 * numbers.length &&
    numbers.every((number, at) => number !== numbers[at - 1])
  );
}

function measure(cells: readonly Cell[], others: readonly Cell[], read: (cell: Cell) => number | undefined) {
  const found = cells.map(read);
  const values = Float64Array.from(found.filter((value) => value !== undefined)).sort();
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length;
  const notes = cells.filter((_, row) => found[row] === undefined).map(textOf);
  return {
    scale: { mean, deviation: Math.sqrt(variance) || 1 },
    fill: values[(values.length - 1) >> 1],
    marksMissing: notes.length > 0,
    notes: [...new Set([...notes, ...others.filter((cell) => read(cell) === undefined).map(textOf)])].filter(
      (text) => !isMissingMeasure(text),
    ),
  };
}

function inspectText(name: string, texts: readonly string[], counts: Map<string, number>): ColumnEncoding {
  const filled = texts.filter((text) => !isMissing(text));
  const single = [...counts.values()].filter((count) => count === 1).length;
  if (filled.length >= FEW_CELLS && single > filled.length / 2) {
    const hasWords = filled.filter((text) => text.includes(" ")).length > filled.length / 2;
    return { name, kind: "leftOut", reason: hasWords ? "free text" : AN_ID };
  }
  // What occurs once teaches nothing of itself, but shows the network what an unseen category is like.
  const least = texts.length < FEW_CELLS ? 1 : 2;
  const common = [...counts].filter(([, count]) => count >= least).sort((a, b) => b[1] - a[1]);
  return { name, kind: "category", categories: common.slice(0, MAX_CATEGORIES).map(([key]) => key) };
}

/** What to make of a column with these cells. With `isCategory`, even numbers name categories. */
export function inspectColumn(
  name: string,
  cells: readonly Cell[],
  others: readonly Cell[],
  notation: Notation,
  isCategory: boolean,
): ColumnEncoding {
  const texts = cells.map(textOf);
  const counts = tally(texts.map(categoryKey));
  if (counts.size === 1) return { name, kind: "leftOut", reason: counts.has("") ? "empty" : "the same in every row" };
  if (isCategory) return inspectText(name, texts, counts);
  if ((isIdName(name) && counts.size > texts.length / 2) || countsRows(texts))
    return { name, kind: "leftOut", reason: AN_ID };

  const filled = texts.filter((text) => !isMissingMeasure(text));
  if (
    filled.length > 0 &&
    [...filled, ...others.map(textOf)].every((text) => isMissingMeasure(text) || readYesNo(text) !== undefined)
  ) {
    const yes = filled.filter((text) => readYesNo(text) === 1).length;
    return { name, kind: "yesNo", fill: yes / filled.length, marksMissing: filled.length < texts.length };
  }
  // The numbers of `store_id` name stores, and their order means nothing.
  if (!isIdName(name) && holdsNumbers(texts.map(bareNumber))) {
    return { name, kind: "number", ...measure(cells, others, numberReader(name, notation)) };
  }
  if (!mostlyPass(texts, (text) => readDate(text) !== undefined)) return inspectText(name, texts, counts);
  const order = findDateOrder(name, [...texts, ...others.map(textOf)], notation.dateOrder ?? null);
  const read = timeReader(order);
  const hasClock = cells.some((cell) => (read(cell) ?? 0) % DAY_MS !== 0);
  return { name, kind: "date", order, hasClock, ...measure(cells, others, read) };
}

/** One line that says what becomes of a column. */
export function describeColumn(column: ColumnEncoding): string {
  if (column.kind === "leftOut") return `left out: ${column.reason}`;
  if (column.kind === "category") return `category, of ${column.categories.length}`;
  const order =
    column.kind === "date" && column.order ? (column.order === "dayFirst" ? ", day first" : ", month first") : "";
  const notes = column.kind !== "yesNo" && column.notes.length > 0 ? `, and so is ${listNames(column.notes)}` : "";
  const missing =
    column.marksMissing || notes
      ? `; cells without a value are filled in${column.marksMissing ? " and marked" : ""}${notes}`
      : "";
  return `${column.kind === "yesNo" ? "yes or no" : column.kind}${order}${missing}`;
}
