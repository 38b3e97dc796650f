import { describe, readOptions } from "../../checks/options.js";
import type { Source } from "../../io/source.js";
import type { Layout } from "../csv/layout.js";
import { checkWidth, customaryMark } from "../csv/layout.js";
import { nameOf, openCsv } from "../csv/load.js";
import type { DecimalMark } from "../csv/numbers.js";
import { bareNumber, looksNumeric, NumberReader } from "../csv/numbers.js";
import type { CsvFormat } from "../csv/options.js";
import { checkCsvOptions, checkNames, FEATURES_DEFAULTS } from "../csv/options.js";
import type { Row } from "../csv/rows.js";
import { cleanText, forEachRow } from "../csv/rows.js";
import { holdsNumbers } from "./cells.js";

/** What `loadTable` gives. */
export interface Table {
  /** The names of the columns, in the file's order. One that has none is called `""`, or `"column 3"` and so on. */
  columns: string[];
  /** The cells as trimmed text. */
  rows: Record<string, string>[];
  /** The decimal mark of its numbers, for a `TableEncoder`. */
  decimal: "." | ",";
}

/** The options of `loadTable`. */
export interface TableOptions extends CsvFormat {
  /** Columns that the table should have. They tell the header from the titles above it. */
  expect?: readonly string[];
}

function uniqueNames({ names }: Layout): string[] {
  const columns = names.map((name, position) => (name === "" && position > 0 ? `column ${position + 1}` : name));
  const repeated = columns.findIndex((name, position) => columns.indexOf(name) !== position);
  if (repeated < 0) return columns;
  throw new Error(
    `columns ${columns.indexOf(columns[repeated]) + 1} and ${repeated + 1} are both named ${describe(columns[repeated])}; rename one`,
  );
}

/** The one decimal mark of the columns that hold numbers. It throws if they mix marks, or leave the mark open. */
function findDecimal(rows: readonly Row[], layout: Layout, given: DecimalMark | undefined): DecimalMark {
  const numbers = new NumberReader(given, customaryMark(layout));
  for (const [position, name] of layout.names.entries()) {
    const cells = rows.map(({ cells }) => bareNumber(cleanText(cells[position] ?? "")));
    if (!holdsNumbers(cells)) continue;
    for (const [at, cell] of cells.entries())
      numbers.read(cell, () => `row ${rows[at].number}, column ${describe(name)}`);
  }
  numbers.checkGuesses();
  return numbers.mark;
}

/** Files that were joined repeat their header, and a table that was pasted from Markdown ends with a fence. */
function holdsData({ cells }: Row, { names }: Layout): boolean {
  if (cells.length === 1 && cells[0].trim() === "```") return false;
  return !names.every((name, position) => cleanText(cells[position] ?? "") === name);
}

/** Whether the last row starts with a word such as "Total" that no other row has there, and goes on with numbers only. */
function endsWithTotals(rows: readonly Row[]): boolean {
  const cells = rows.at(-1)?.cells.map(cleanText) ?? [];
  const [word, ...sums] = cells.filter((cell) => cell !== "");
  if (rows.length < 2 || !/^((grand )?totals?|sum):?$/i.test(word ?? "")) return false;
  const column = cells.indexOf(word);
  const isOnlyOne = rows.slice(0, -1).every((row) => cleanText(row.cells[column] ?? "") !== word);
  return isOnlyOne && sums.every((cell) => looksNumeric(bareNumber(cell)));
}

/** Reads a CSV file as rows of text, for a `TableEncoder`. Its format is detected as by `loadCsv`. */
export async function loadTable(source: Source, options?: TableOptions): Promise<Table> {
  const op = "loadTable";
  const { missing: _, ...format } = FEATURES_DEFAULTS;
  const { expect, ...settings } = readOptions(op, options, { ...format, expect: [] });
  checkCsvOptions(op, { ...settings, missing: "error" }, ["error"]);
  checkNames(op, "expect", expect);
  return openCsv(op, source, settings, expect, async (text, layout) => {
    const columns = uniqueNames(layout);
    const rows: Row[] = [];
    await forEachRow(text, layout.delimiter, (row) => {
      if (row.number <= layout.headerRow) return true;
      checkWidth(row, layout);
      if (holdsData(row, layout)) rows.push(row);
      return true;
    });
    if (endsWithTotals(rows)) {
      const message = `row ${rows.pop()?.number} of ${nameOf(source)} holds totals, and is left out`;
      process.emitWarning(message, { code: "X_TOTALS_ROW" });
    }
    if (rows.length === 0) throw new Error("the file has a header but no data");
    return {
      columns,
      rows: rows.map(({ cells }) =>
        Object.fromEntries(columns.map((name, position) => [name, cleanText(cells[position] ?? "")])),
      ),
      decimal: findDecimal(rows, layout, settings.decimal),
    };
  });
}
