import { checkFields } from "./checks.js";
import { type Heading, html, type Section } from "./html.js";

/** What `table` draws. Numbers that are not whole get at least four significant digits. */
export interface Table extends Heading {
  columns: readonly string[];
  rows: readonly (readonly (string | number)[])[];
  /** Which of the rows to mark as mistakes. */
  mistakes?: readonly boolean[];
}

const MAX_COLUMNS_IN_HALF_ROW = 5;

function format(cell: string | number): string {
  if (typeof cell === "string") return cell;
  const needsNoDecimals = Number.isInteger(cell) || Math.abs(cell) >= 1000;
  return needsNoDecimals ? Math.round(cell).toLocaleString("en-US") : cell.toPrecision(4);
}

/** Rows of text and numbers. A column in which every cell starts with a number is set to the right. */
export function table(content: Table): Section {
  checkFields("table", content, ["columns", "rows"]);
  const { title, caption, columns, rows, mistakes } = content;
  const odd = rows.findIndex((row) => row?.length !== columns.length);
  if (odd >= 0) throw new RangeError(`table: row ${odd + 1} must be an array of ${columns.length} cells`);
  const kinds = columns.map((_, at) => (rows.every((row) => /^-?\d/.test(String(row[at]))) ? "number" : ""));
  const header = columns.map((name, at) => html`<th scope="col" class="${kinds[at]}">${name}</th>`);
  const lines = rows.map(
    (row, index) =>
      html`<tr class="${mistakes?.[index] ? "mistake" : ""}">${row.map((cell, at) => html`<td class="${kinds[at]}">${format(cell)}</td>`)}</tr>\n`,
  );
  const body = () => html`<table><thead><tr>${header}</tr></thead><tbody>${lines}</tbody></table>`;
  return { title, caption, wide: columns.length > MAX_COLUMNS_IN_HALF_ROW, body };
}
