import { describe } from "../../checks/options.js";
import { fromBytes } from "../../tensor/host.js";
import type { Tensor } from "../../tensor/tensor.js";
import type { Layout } from "./layout.js";
import { checkWidth, customaryMark } from "./layout.js";
import { isMissing, isMissingMeasure } from "./missing.js";
import { NumberReader } from "./numbers.js";
import type { CsvOptions } from "./options.js";
import { cleanText, forEachRow } from "./rows.js";

/** The columns to read, by position. */
export interface Selection {
  features: readonly number[];
  label?: number;
}

/** The cells of a table. Each label is text for classification and a number for regression. */
interface Cells {
  inputs: Tensor;
  labels: (string | number)[];
}

function grown(values: Float32Array, length: number): Float32Array {
  if (length <= values.length) return values;
  const larger = new Float32Array(2 * length);
  larger.set(values);
  return larger;
}

function readClass(cell: string | undefined): string | undefined {
  const text = cleanText(cell ?? "");
  return isMissing(text) ? undefined : text;
}

function missingCell(cell: string | undefined, place: string, remedy: string, expected = "a number"): Error {
  const text = cell?.trim();
  const fault =
    text === undefined
      ? "the row ends before it"
      : text === ""
        ? "the cell is empty"
        : `${describe(text)} is not ${expected}`;
  return new Error(`${place}: ${fault}; ${remedy}`);
}

/** Reads the selected columns of every row below the header. */
export async function readTable(
  text: Buffer,
  layout: Layout,
  { features, label }: Selection,
  { decimal, missing, task }: CsvOptions,
): Promise<Cells> {
  const { delimiter, names, headerRow } = layout;
  const numbers = new NumberReader(decimal, customaryMark(layout));
  const remedy =
    label === undefined
      ? "set the option missing to the value to use"
      : 'set the option missing to "drop" or to the value to use, or list the column in the option ignore; ' +
        "for categories and dates, use loadTable and a TableEncoder";
  const expected = task === "regression" ? "a number" : "a class, but stands for a missing value";
  const labels: Cells["labels"] = [];
  let values: Float32Array = new Float32Array(0);
  let [rows, dropped, row, column] = [0, 0, 0, 0];
  const place = (): string => `row ${row}, column ${describe(names[column])}`;

  const numberCounts = features.map(() => 0);
  const words = features.map(() => ({ count: 0, example: "" }));

  function noteWord(feature: number, text: string): void {
    if (isMissingMeasure(text)) return;
    words[feature].count++;
    words[feature].example ||= text;
  }

  function readNumber(cell: string | undefined): number | undefined {
    const value = numbers.read(cell ?? "", place);
    if (value === undefined || Number.isFinite(Math.fround(value))) return value;
    throw new RangeError(`${place()}: ${describe(cell)} is too large for float32`);
  }

  /** Stores a row, unless it is to be dropped. */
  function store(cells: readonly string[]): boolean {
    values = grown(values, (rows + 1) * features.length);
    let isComplete = true;
    for (let feature = 0; feature < features.length; feature++) {
      column = features[feature];
      const number = readNumber(cells[column]);
      if (number === undefined) noteWord(feature, cleanText(cells[column] ?? ""));
      else numberCounts[feature]++;
      const value = number ?? missing;
      if (typeof value === "number") values[rows * features.length + feature] = value;
      else if (value === "drop") isComplete = false;
      else throw missingCell(cells[column], place(), remedy);
    }
    if (label === undefined || !isComplete) return isComplete;
    column = label;
    const target = task === "regression" ? readNumber(cells[label]) : readClass(cells[label]);
    if (target !== undefined) labels.push(target);
    else if (missing !== "drop")
      throw missingCell(cells[label], place(), 'skip such rows with missing: "drop"', expected);
    return target !== undefined;
  }

  await forEachRow(text, delimiter, ({ number, cells }) => {
    row = number;
    if (row <= headerRow) return true;
    checkWidth({ number, cells }, layout);
    if (store(cells)) rows++;
    else dropped++;
    return true;
  });
  numbers.checkGuesses();
  const ofText = words.findIndex(({ count }, feature) => count > numberCounts[feature]);
  // In rows to predict on, one stray word may be all that a column of numbers has.
  if (ofText >= 0 && label !== undefined) {
    throw new Error(
      `column ${describe(names[features[ofText]])} holds text, such as ${describe(words[ofText].example)}; ` +
        "list it in the option ignore, or read the file with loadTable and encode it with a TableEncoder",
    );
  }
  if (rows === 0) {
    throw new Error(
      dropped > 0
        ? `all ${dropped} rows were dropped; list columns that are mostly empty in the option ignore`
        : "the file has a header but no data",
    );
  }
  return { inputs: fromBytes(values.subarray(0, rows * features.length), [rows, features.length], "float32"), labels };
}
