import { describe } from "../../checks/options.js";
import type { DecimalMark } from "./numbers.js";
import { bareNumber, looksNumeric } from "./numbers.js";
import type { CsvFormat } from "./options.js";
import { ALIGNED, cleanText, filledWidth, forEachRow, type Row } from "./rows.js";

/** On a tie the earlier wins: a comma may be a decimal mark, which the others never are. */
const DELIMITERS = ["\t", ";", ",", "|"];
const SAMPLE_ROWS = 50;
const COMMENT_MARK = /^#\s+/;

/** Where the table is in a file, and how it is cut. */
export interface Layout {
  delimiter: string;
  /** The name of each column. */
  names: string[];
  /** The number of the last row that is not data. */
  headerRow: number;
  /** The first rows of data. */
  sample: Row[];
}

/** Letter case and runs of spaces do not tell names apart. */
export function foldName(name: string): string {
  return cleanText(name).toLowerCase().replace(/\s+/g, " ");
}

/** The first rows from `firstRow` on. A syntax error only ends the sample; reading the whole file reports it. */
async function sampleRows(text: Buffer, delimiter: string, firstRow: number): Promise<[Row[], failure?: Error]> {
  const rows: Row[] = [];
  const failure = await forEachRow(
    text,
    delimiter,
    (row) => row.number < firstRow || rows.push(row) < SAMPLE_ROWS,
  ).then(
    () => undefined,
    (error: Error) => error,
  );
  return [rows, failure];
}

const isAmount = (cell: string): boolean => looksNumeric(bareNumber(cell.trim()));

/** The right delimiter frees the most numbers. Failing that, it is the one that splits the most rows. */
function score(rows: readonly Row[]): number {
  const split = rows.filter(({ cells }) => cells.length > 1);
  const numbers = split.reduce((count, { cells }) => count + cells.filter(isAmount).length, 0);
  return numbers + split.length / (SAMPLE_ROWS + 1);
}

/** The commonest number of filled cells in a row, and the greater on a tie. */
function usualWidth(rows: readonly Row[]): number {
  const widths = rows.map(({ cells }) => filledWidth(cells)).sort((a, b) => b - a);
  const counts = widths.map((width) => widths.filter((other) => other === width).length);
  return widths[counts.indexOf(Math.max(...counts))];
}

/** The first rows as one delimiter cuts them. */
interface Attempt {
  delimiter: string;
  rows: Row[];
  failure?: Error;
  score: number;
}

/** Columns that spaces align, if that explains a file which the `best` delimiter leaves whole or nearly so. */
async function tryAligned(text: Buffer, firstRow: number, best: Attempt): Promise<Attempt | undefined> {
  if (best.rows.length === 0 || (usualWidth(best.rows) > 1 && best.delimiter !== "\t")) return undefined;
  const isOneNumber = ({ cells }: Row): boolean => cells.length === 1 && looksNumeric(cells[0]);
  const [rows, failure] = await sampleRows(text, ALIGNED, firstRow);
  if (failure || rows.length === 0 || best.rows.slice(1).every(isOneNumber)) return undefined;
  const width = usualWidth(rows);
  // With tabs, only a perfect fit counts: cells of text between them may hold spaces and numbers.
  const fits = usualWidth(best.rows) === 1 || rows.every(({ cells }) => cells.length === width);
  const attempt = { delimiter: ALIGNED, rows, score: score(rows) };
  return width > 1 && fits && attempt.score >= best.score + 1 ? attempt : undefined;
}

/** A row's cells as the names of columns. `numpy.savetxt` writes the header as a comment. */
function toNames({ cells }: Row): string[] {
  const names = cells.slice(0, filledWidth(cells)).map(cleanText);
  return names.with(0, names[0].replace(COMMENT_MARK, ""));
}

/** Passes over titles and notes: the header is the first row with all `wanted` names, or else the first full one. */
function findHeader(rows: readonly Row[], wanted: readonly string[]): Row {
  const width = usualWidth(rows);
  const hasWanted = (row: Row): boolean => {
    const names = new Set(toNames(row).map(foldName));
    return wanted.every((name) => names.has(foldName(name)));
  };
  const isRemark = (row: Row): boolean =>
    COMMENT_MARK.test(row.cells[0]) && !rows[rows.indexOf(row) + 1]?.cells.some(looksNumeric);
  const isFull = (row: Row): boolean => filledWidth(row.cells) >= width && !isRemark(row);
  const candidates = rows.filter(hasWanted);
  return candidates.find(isFull) ?? candidates[0] ?? rows.find(isFull) ?? rows[0];
}

/** Finds the delimiter and the header of a table that should have the columns `wanted`. */
export async function detectLayout(text: Buffer, format: CsvFormat, wanted: readonly string[]): Promise<Layout> {
  // Excel's own hint, on the first line.
  const hint = /^"?sep=([^"\r\n])"?[\r\n]/i.exec(text.toString("utf8", 0, 16))?.[1];
  const firstRow = format.headerRow ?? (hint ? 2 : 1);
  const chosen = format.delimiter ?? hint;
  const attempts: Attempt[] = [];
  for (const delimiter of chosen === undefined ? DELIMITERS : [chosen]) {
    const [rows, failure] = await sampleRows(text, delimiter, firstRow);
    attempts.push({ delimiter, rows, failure, score: score(rows) });
  }
  const [best] = attempts.sort((a, b) => b.score - a.score);
  const aligned = chosen === undefined ? await tryAligned(text, firstRow, best) : undefined;
  const { delimiter, rows, failure } = aligned ?? best;
  if (rows.length === 0) throw failure ?? new Error("the file has no rows");
  if (format.names) {
    return { delimiter, names: format.names.map(cleanText), headerRow: format.headerRow ?? firstRow - 1, sample: rows };
  }
  const header = format.headerRow === undefined ? findHeader(rows, wanted) : rows[0];
  return { delimiter, names: toNames(header), headerRow: header.number, sample: rows.slice(rows.indexOf(header) + 1) };
}

/** The decimal mark of a file in which no cell proves one. */
export function customaryMark({ delimiter }: Layout): DecimalMark {
  return delimiter === ";" ? "," : ".";
}

/** Throws if a row has more cells than the header has names. */
export function checkWidth({ number, cells }: Row, { names, delimiter }: Layout): void {
  if (filledWidth(cells) <= names.length) return;
  throw new Error(
    `row ${number} has ${filledWidth(cells)} cells, but the header has ${names.length}; ` +
      `quote cells that hold ${describe(delimiter[0])}, or set the option delimiter or headerRow`,
  );
}
