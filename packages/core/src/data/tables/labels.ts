import { describe, readOptions } from "../../checks/options.js";
import { checkChoice } from "../../checks/values.js";
import { listNames } from "../../io/errors.js";
import { tensor } from "../../ops/creation/from-data.js";
import type { Tensor } from "../../tensor/tensor.js";
import { sortClasses, warnOfLookalikes } from "../classes.js";
import { usualLabel } from "../csv/columns.js";
import { isMissing, isMissingMeasure } from "../csv/missing.js";
import { bareNumber } from "../csv/numbers.js";
import { TASKS, type Task } from "../splits.js";
import { categoryKey, holdsNumbers, readYesNo, tally } from "./cells.js";
import { numberReader } from "./columns.js";
import { findColumn } from "./encoder.js";
import type { Table } from "./load.js";

const OP = "readLabels";
/** Up to this many different whole numbers are taken for classes. */
const MAX_NUMBERED_CLASSES = 20;

/** The options of `readLabels`. */
export interface LabelOptions {
  /** The column to predict. Default: the one named label, class, target or y. */
  label?: string;
  /** Default: regression if the column holds fractions, or more than 20 different numbers. */
  task?: Task;
}

/** What `readLabels` gives: the rows that have a label, and those labels. */
export interface LabelledTable extends Table {
  /** The column to predict, as the table spells it. */
  label: string;
  /** int64 positions in `classes`, or float32 values. */
  targets: Tensor;
  /** The name of each class. Empty for regression. */
  classes: string[];
}

type Labels = Pick<LabelledTable, "targets" | "classes">;

/** Equal for two spellings of one class. Single letters differ by their case on purpose, unless they mean yes or no. */
function classKeys(texts: readonly string[]): string[] {
  if (texts.every((text) => readYesNo(text) !== undefined)) return texts.map((text) => String(readYesNo(text)));
  return texts.map((text) => (text.length > 1 ? categoryKey(text) : text));
}

function readClasses(label: string, texts: readonly string[]): Labels {
  const keys = classKeys(texts);
  const counts = tally(texts);
  const spellings = new Map<string, string>();
  for (const [row, key] of keys.entries()) {
    const commonest = counts.get(spellings.get(key) as string) ?? 0;
    if ((counts.get(texts[row]) as number) > commonest) spellings.set(key, texts[row]);
  }
  const classes = sortClasses(spellings.values());
  warnOfLookalikes(classes, `the column ${describe(label)}`);
  const positions = new Map(classes.map((name, position) => [name, position]));
  const targets = keys.map((key) => positions.get(spellings.get(key) as string) as number);
  return { targets: tensor(targets, { dtype: "int64" }), classes };
}

function readValues(label: string, texts: readonly string[], values: readonly (number | undefined)[]): Labels {
  const stray = values.indexOf(undefined);
  if (stray < 0) return { targets: tensor(Float32Array.from(values as number[])), classes: [] };
  throw new RangeError(
    `${OP}: ${describe(texts[stray])} in the column ${describe(label)} is not a number; correct it, or leave it empty`,
  );
}

function guessTask(values: readonly (number | undefined)[]): Task {
  const distinct = [...new Set(values)].filter((value) => value !== undefined);
  const areMeasures =
    distinct.length > MAX_NUMBERED_CLASSES || (distinct.length > 2 && !distinct.every(Number.isInteger));
  return areMeasures ? "regression" : "classification";
}

/** Reads the column to predict, and leaves out the rows in which it is missing. `Yes` and `yes` are one class. */
export function readLabels(table: Table, options?: LabelOptions): LabelledTable {
  const settings = readOptions(OP, options, { label: undefined, task: undefined });
  if (!Array.isArray(table?.columns) || !Array.isArray(table.rows))
    throw new TypeError(`${OP}: expected what loadTable gave, got ${describe(table)}`);
  const wanted = settings.label ?? table.columns[usualLabel(table.columns)];
  if (typeof wanted !== "string") {
    throw new TypeError(
      `${OP}: name the column to predict with the option label; the table has ${listNames(table.columns)}`,
    );
  }
  const label = findColumn(OP, table.columns, wanted);
  const isNumeric = holdsNumbers(table.rows.map((row) => bareNumber(row[label])));
  const rows = table.rows.filter((row) => !(isNumeric ? isMissingMeasure : isMissing)(row[label]));
  if (rows.length === 0) throw new RangeError(`${OP}: the column ${describe(label)} is empty`);
  const texts = rows.map((row) => row[label]);
  const read = numberReader(label, { decimal: table.decimal, dateOrder: undefined });
  const values = texts.map((text) => (isNumeric || settings.task === "regression" ? read(text) : undefined));
  const task = checkChoice(OP, "task", settings.task ?? guessTask(values), TASKS);
  return {
    ...table,
    rows,
    label,
    ...(task === "regression" ? readValues(label, texts, values) : readClasses(label, texts)),
  };
}
