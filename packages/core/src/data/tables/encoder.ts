import { describe, isPlainObject, readOptions } from "../../checks/options.js";
import { checkChoice } from "../../checks/values.js";
import { listNames } from "../../io/errors.js";
import { tensor } from "../../ops/creation/from-data.js";
import type { Tensor } from "../../tensor/tensor.js";
import { foldName } from "../csv/layout.js";
import { checkNames } from "../csv/options.js";
import type { Cell, TableRow } from "./cells.js";
import type { ColumnEncoding, Feature, Notation } from "./columns.js";
import { cellEncoder, featuresOf } from "./columns.js";
import type { DateOrder } from "./dates.js";
import { describeColumn, inspectColumn } from "./inspect.js";

const FORMAT = "x.table-encoder";
const VERSION = 1;

/** How the cells of some rows are written. */
export interface EncodeOptions {
  /** The decimal mark of numbers that are given as text. Default: that of the `Table`, or else the point. */
  decimal?: "." | ",";
  /** For dates such as 01/02/2024, where no other date in the column shows the order. */
  dateOrder?: DateOrder;
}

/** The options of `TableEncoder.fit`. */
export interface TableEncoderOptions extends EncodeOptions {
  /** The columns to leave out, such as the label. */
  ignore?: readonly string[];
  /** The columns whose numbers name categories, such as postal codes. */
  categories?: readonly string[];
  /** Rows that will be encoded too. They show only how cells are written: the order of dates, and words for no value. */
  otherRows?: readonly TableRow[];
}

/** An encoder as JSON. */
export interface SavedTableEncoder {
  format: typeof FORMAT;
  version: number;
  columns: readonly ColumnEncoding[];
}

/** Rows, alone or as `loadTable` gives them. */
export type TableRows = readonly TableRow[] | { readonly rows: readonly TableRow[]; readonly decimal?: "." | "," };

function readRows(
  op: string,
  table: TableRows,
  { decimal, dateOrder }: EncodeOptions,
): [readonly TableRow[], Notation] {
  const given = Array.isArray(table)
    ? { rows: table, decimal: undefined }
    : (table as Exclude<TableRows, readonly TableRow[]>);
  if (!Array.isArray(given?.rows) || !given.rows.every(isPlainObject)) {
    throw new TypeError(`${op}: expected an array of rows, each an object of cells, got ${describe(table)}`);
  }
  if (dateOrder !== undefined) checkChoice(op, "dateOrder", dateOrder, ["dayFirst", "monthFirst"]);
  return [
    given.rows as TableRow[],
    { decimal: checkChoice(op, "decimal", decimal ?? given.decimal ?? ".", [".", ","]), dateOrder },
  ];
}

function namesOf(rows: readonly TableRow[]): string[] {
  const names = new Set<string>();
  for (const row of rows) for (const name of Object.keys(row)) names.add(name);
  return [...names];
}

/** The one of `names` that `wanted` means. An exact name wins over one that differs in letter case or spaces. */
export function findColumn(op: string, names: readonly string[], wanted: string): string {
  const similar = names.includes(wanted) ? [wanted] : names.filter((name) => foldName(name) === foldName(wanted));
  if (similar.length === 1) return similar[0];
  const fault = similar.length > 0 ? "several columns could be" : "there is no column";
  throw new RangeError(`${op}: ${fault} ${describe(wanted)}; the table has ${listNames(names)}`);
}

const cellsOf = (rows: readonly TableRow[], name: string): Cell[] =>
  rows.map((row) => (Object.hasOwn(row, name) ? row[name] : null));

function isSound(column: ColumnEncoding): boolean {
  const areTexts = (values: unknown): boolean =>
    Array.isArray(values) && values.every((value) => typeof value === "string");
  if (typeof column?.name !== "string") return false;
  if (column.kind === "leftOut") return true;
  if (column.kind === "category") return areTexts(column.categories);
  if (column.kind === "yesNo") return Number.isFinite(column.fill);
  const { fill, scale, notes, kind } = column;
  const isScaled = [fill, scale?.mean, scale?.deviation].every(Number.isFinite) && scale.deviation > 0;
  return (
    isScaled &&
    areTexts(notes) &&
    (kind === "number" || (kind === "date" && [null, "dayFirst", "monthFirst"].includes(column.order)))
  );
}

/**
 * Turns rows of numbers, categories, yes or no, and dates into the inputs of a network. Fit it on the training rows
 * alone, and save it as JSON beside the model.
 *
 * @example
 * ```ts
 * import { loadTable, TableEncoder } from "@x/core/data";
 *
 * const table = await loadTable(Buffer.from("price,town,sold\n$1.50,Oslo,2024-03-01\n$2.25,Rome,2024-05-17\n"));
 * const encoder = TableEncoder.fit(table);
 * console.log(String(encoder), encoder.encode([{ town: "Lima", price: 2, sold: null }]).shape);
 * ```
 */
export class TableEncoder {
  /** What it makes of each column, those that it leaves out included. */
  readonly columns: readonly ColumnEncoding[];
  /** The columns of what `encode` gives. */
  readonly features: readonly Feature[];

  private constructor(columns: readonly ColumnEncoding[]) {
    if (!Array.isArray(columns) || !columns.every(isSound))
      throw new TypeError("TableEncoder: the description of a column is damaged");
    this.columns = columns;
    this.features = columns.flatMap(featuresOf);
  }

  /** Learns what each column holds, its scale, and its categories. */
  static fit(table: TableRows, options?: TableEncoderOptions): TableEncoder {
    const op = "TableEncoder.fit";
    const settings = readOptions(op, options, {
      decimal: undefined,
      dateOrder: undefined,
      ignore: [],
      categories: [],
      otherRows: [],
    });
    const [rows, notation] = readRows(op, table, settings);
    const [others] = readRows(op, settings.otherRows, settings);
    const names = namesOf(rows);
    const [ignored, categories] = (["ignore", "categories"] as const).map((key) => {
      checkNames(op, key, settings[key]);
      return settings[key].map((name) => findColumn(op, names, name));
    });
    const encoder = new TableEncoder(
      names.map((name) =>
        ignored.includes(name)
          ? { name, kind: "leftOut", reason: "ignored" }
          : inspectColumn(name, cellsOf(rows, name), cellsOf(others, name), notation, categories.includes(name)),
      ),
    );
    if (encoder.features.length > 0) return encoder;
    throw new RangeError(`${op}: no column of these ${rows.length} rows can be a feature\n${encoder}`);
  }

  /** The encoder that `toJSON` described. */
  static fromJSON(saved: SavedTableEncoder): TableEncoder {
    const op = "TableEncoder.fromJSON";
    if (saved?.format !== FORMAT) throw new TypeError(`${op}: expected what toJSON gave, got ${describe(saved)}`);
    if (saved.version === VERSION) return new TableEncoder(structuredClone(saved.columns));
    throw new RangeError(`${op}: it has format version ${describe(saved.version)}, and this release reads ${VERSION}`);
  }

  /** The rows as float32 [rows, features]. Columns are found by name, so there may be others, in any order. */
  encode(table: TableRows, options?: EncodeOptions): Tensor {
    const op = "TableEncoder.encode";
    const [rows, notation] = readRows(
      op,
      table,
      readOptions(op, options, { decimal: undefined, dateOrder: undefined }),
    );
    const names = namesOf(rows);
    const width = this.features.length;
    const values = new Float32Array(rows.length * width);
    let first = 0;
    for (const column of this.columns) {
      if (column.kind === "leftOut" || rows.length === 0) continue;
      const encodeCell = cellEncoder(column, cellsOf(rows, findColumn(op, names, column.name)), notation);
      for (let row = 0; row < rows.length; row++) encodeCell(row, values.subarray(row * width + first));
      first += featuresOf(column).length;
    }
    return tensor(values, { shape: [rows.length, width] });
  }

  /** Each column's name, and in words what becomes of it. */
  report(): [column: string, treatment: string][] {
    return this.columns.map((column) => [column.name, describeColumn(column)]);
  }

  /** All that it has learned, with a format version. */
  toJSON(): SavedTableEncoder {
    return { format: FORMAT, version: VERSION, columns: structuredClone(this.columns) };
  }

  /** The report, one column a line. */
  toString(): string {
    const width = this.columns.reduce((most, { name }) => Math.max(most, name.length), 0);
    return this.report()
      .map(([name, treatment]) => `${name.padEnd(width)}  ${treatment}`)
      .join("\n");
  }
}
