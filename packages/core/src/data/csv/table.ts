import { describe } from "../../checks/options.js";
import { fromBytes } from "../../tensor/host.js";
import type { Tensor } from "../../tensor/tensor.js";
import type { Layout } from "./layout.js";
import { NumberReader } from "./numbers.js";
import type { CsvOptions } from "./options.js";
import { cleanText, filledWidth, forEachRow } from "./rows.js";

/** The columns to read, by position. */
export interface Selection {
  features: readonly number[];
  label?: number;
}

/** The cells of a table. Each label is text for classification and a number for regression. */
export interface Table {
  inputs: Tensor;
  labels: (string | number)[];
}

function grown(values: Float32Array, length: number): Float32Array {
  if (length <= values.length) return values;
  const larger = new Float32Array(2 * length);
  larger.set(values);
  return larger;
}

function missingCell(cell: string | undefined, place: string, remedy: string): Error {
  const text = cell?.trim();
  const fault =
    text === undefined
      ? "the row ends before it"
      : text === ""
        ? "the cell is empty"
        : `${describe(text)} is not a number`;
  return new Error(`${place}: ${fault}; ${remedy}`);
}

/** Reads the selected columns of every row below the header. */
export async function readTable(
  text: Buffer,
  { delimiter, names, headerRow }: Layout,
  { features, label }: Selection,
  { decimal, missing, task }: CsvOptions,
): Promise<Table> {
  const numbers = new NumberReader(decimal, delimiter === ";" ? "," : ".");
  const remedy =
    label === undefined
      ? "set the option missing to the value to use"
      : 'set the option missing to "drop" or to the value to use, or list the column in the option ignore';
  const labels: Table["labels"] = [];
  let values: Float32Array = new Float32Array(0);
  let [rows, dropped, row, column] = [0, 0, 0, 0];
  const place = (): string => `row ${row}, column ${describe(names[column])}`;

  function readNumber(cell: string | undefined): number | undefined {
    const value = numbers.read(cell ?? "", place);
    if (value === undefined || Number.isFinite(Math.fround(value))) return value;
    throw new RangeError(`${place()}: ${describe(cell)} is too large for float32`);
  }

  /** Stores a row, unless it is to be dropped. */
  function store(cells: readonly string[]): boolean {
    values = grown(values, (rows + 1) * features.length);
    for (let feature = 0; feature < features.length; feature++) {
      column = features[feature];
      const value = readNumber(cells[column]) ?? missing;
      if (value === "drop") return false;
      if (typeof value !== "number") throw missingCell(cells[column], place(), remedy);
      values[rows * features.length + feature] = value;
    }
    if (label === undefined) return true;
    column = label;
    const target = task === "regression" ? readNumber(cells[label]) : cleanText(cells[label] ?? "") || undefined;
    if (target !== undefined) labels.push(target);
    else if (missing !== "drop") throw missingCell(cells[label], place(), 'skip such rows with missing: "drop"');
    return target !== undefined;
  }

  await forEachRow(text, delimiter, ({ number, cells }) => {
    row = number;
    if (row <= headerRow) return true;
    if (filledWidth(cells) > names.length) {
      throw new Error(
        `row ${row} has ${filledWidth(cells)} cells, but the header has ${names.length}; ` +
          `quote cells that hold ${describe(delimiter)}, or set the option delimiter or headerRow`,
      );
    }
    if (store(cells)) rows++;
    else dropped++;
    return true;
  });
  numbers.checkGuesses();
  if (rows === 0) {
    throw new Error(
      dropped > 0
        ? `all ${dropped} rows were dropped; list columns of text in the option ignore`
        : "the file has a header but no data",
    );
  }
  return { inputs: fromBytes(values.subarray(0, rows * features.length), [rows, features.length], "float32"), labels };
}
