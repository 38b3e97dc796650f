// What an encoder knows of each column, which is plain JSON, and how it turns cells into features.

import { describe } from "../../checks/options.js";
import { isMissingMeasure } from "../csv/missing.js";
import type { DecimalMark } from "../csv/numbers.js";
import { bareNumber, NumberReader } from "../csv/numbers.js";
import type { Cell } from "./cells.js";
import { categoryKey, readYesNo, textOf } from "./cells.js";
import type { DateOrder } from "./dates.js";
import { findDateOrder, readDate } from "./dates.js";

/** How a quantity is standardised. */
export interface Scale {
  mean: number;
  deviation: number;
}

/** What a column of numbers or dates does about a cell without a value. */
interface Imputation {
  /** The value that stands in: the median. */
  fill: number;
  /** Whether a further feature says that it did, which is so if the training rows had such cells. */
  marksMissing: boolean;
  /** The words among the training rows that count as no value, besides the usual ones. */
  notes: string[];
}

/** What an encoder does with one column. */
export type ColumnEncoding = { name: string } & (
  | ({ kind: "number"; scale: Scale } & Imputation)
  | ({ kind: "date"; scale: Scale; order: DateOrder | null; hasClock: boolean } & Imputation)
  | { kind: "yesNo"; fill: number; marksMissing: boolean }
  | { kind: "category"; categories: string[] }
  | { kind: "leftOut"; reason: string }
);

/** One input of a network. A continuous one has a mean near 0, and any other is 0 or 1. */
export interface Feature {
  name: string;
  /** The column that it comes from. */
  column: string;
  isContinuous: boolean;
}

/** How the cells of some rows are written. */
export interface Notation {
  decimal: DecimalMark;
  dateOrder: DateOrder | undefined;
}

const DIGITS = new Map([
  ["0", 0],
  ["1", 1],
]);
/** The milliseconds of a day. */
export const DAY_MS = 86_400_000;
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const WEEKDAYS = "Sun Mon Tue Wed Thu Fri Sat".split(" ");

/** The features that a column gives, in their order. */
export function featuresOf(column: ColumnEncoding): Feature[] {
  const continuous = (part: string): Feature => ({ name: column.name + part, column: column.name, isContinuous: true });
  const flag = (part: string): Feature => ({ name: column.name + part, column: column.name, isContinuous: false });
  const missing = "marksMissing" in column && column.marksMissing ? [flag(" is missing")] : [];
  switch (column.kind) {
    case "number":
      return [continuous(""), ...missing];
    case "date":
      return [
        ...["", ": day of the month", ...(column.hasClock ? [": time of day"] : [])].map(continuous),
        ...[...MONTHS, ...WEEKDAYS].map((name) => flag(`: ${name}`)),
        ...missing,
      ];
    case "yesNo":
      return [flag(""), ...missing];
    case "category":
      return [
        ...column.categories.map((category) => flag(category ? ` = ${category}` : " is missing")),
        flag(" is another"),
      ];
    case "leftOut":
      return [];
  }
}

/** A function that gives the number in a cell, if there is one. */
export function numberReader(name: string, { decimal }: Notation): (cell: Cell) => number | undefined {
  const numbers = new NumberReader(decimal, decimal);
  return (cell) => {
    const value =
      typeof cell === "number" ? cell : numbers.read(bareNumber(textOf(cell)), () => `column ${describe(name)}`);
    return Number.isFinite(Math.fround(value ?? NaN)) ? value : undefined;
  };
}

/** A function that gives the time in a cell, if there is one. */
export function timeReader(order: DateOrder | null): (cell: Cell) => number | undefined {
  return (cell) => readDate(textOf(cell))?.times[order ?? "dayFirst"];
}

function dateFeatures(time: number, scale: Scale, hasClock: boolean): number[] {
  const date = new Date(time);
  const oneHot = (length: number, position: number): number[] =>
    Array.from({ length }, (_, at) => Number(at === position));
  const clock = (((time % DAY_MS) + DAY_MS) % DAY_MS) / DAY_MS;
  return [
    (time - scale.mean) / scale.deviation,
    (date.getUTCDate() - 16) / 9,
    ...(hasClock ? [4 * clock - 2] : []),
    ...oneHot(MONTHS.length, date.getUTCMonth()),
    ...oneHot(WEEKDAYS.length, date.getUTCDay()),
  ];
}

/** Writes the features of the cell in one row to `out`, which starts with them and holds zeros. */
type CellEncoder = (row: number, out: Float32Array) => void;

/** An encoder that imputes a cell without a value, and refuses one that holds something else. */
function imputing(
  column: ColumnEncoding & Pick<Imputation, "fill" | "marksMissing"> & Partial<Imputation>,
  cells: readonly Cell[],
  expected: string,
  read: (cell: Cell) => number | undefined,
  expand: (value: number) => number[],
): CellEncoder {
  return (row, out) => {
    const value = read(cells[row]);
    const text = value === undefined ? textOf(cells[row]) : "";
    if (!isMissingMeasure(text) && !column.notes?.includes(text)) {
      throw new RangeError(
        `data row ${row + 1}, column ${describe(column.name)}: ${describe(text)} is not ${expected}; correct it, or leave it empty`,
      );
    }
    const features = expand(value ?? column.fill);
    out.set(features);
    if (column.marksMissing) out[features.length] = Number(value === undefined);
  };
}

/** The encoder of a column's cells. */
export function cellEncoder(column: ColumnEncoding, cells: readonly Cell[], notation: Notation): CellEncoder {
  switch (column.kind) {
    case "number": {
      const { mean, deviation } = column.scale;
      return imputing(column, cells, "a number", numberReader(column.name, notation), (value) => [
        (value - mean) / deviation,
      ]);
    }
    case "date": {
      const order = findDateOrder(column.name, cells.map(textOf), notation.dateOrder ?? column.order);
      return imputing(column, cells, "a date", timeReader(order), (time) =>
        dateFeatures(time, column.scale, column.hasClock),
      );
    }
    case "yesNo": {
      const read = (cell: Cell): number | undefined => readYesNo(textOf(cell)) ?? DIGITS.get(categoryKey(textOf(cell)));
      return imputing(column, cells, "yes or no", read, (value) => [value]);
    }
    case "category": {
      const positions = new Map(column.categories.map((category, position) => [category, position]));
      return (row, out) => {
        out[positions.get(categoryKey(textOf(cells[row]))) ?? positions.size] = 1;
      };
    }
    case "leftOut":
      return () => {};
  }
}
