import { describe } from "../../checks/options.js";
import { checkChoice, checkInteger } from "../../checks/values.js";
import type { Task } from "../splits.js";

/** How a CSV file is written. All of it is detected, so these are needed only where a file is ambiguous. */
export interface CsvFormat {
  /** The character between cells. */
  delimiter?: string;
  /** The decimal mark. The other of the two may then group thousands. */
  decimal?: "." | ",";
  /** The name of the encoding, as `TextDecoder` knows it. */
  encoding?: string;
  /** The number of the row that names the columns, counting from 1. */
  headerRow?: number;
  /** The names of the columns, for a file without a header, or in place of that in `headerRow`. */
  names?: readonly string[];
}

/** The options of `loadCsvFeatures`. */
export interface CsvFeaturesOptions extends CsvFormat {
  /** The value to put where a feature is empty or not a number. Default: "error". */
  missing?: "error" | number;
}

/** The options of `loadCsv`. */
export interface CsvOptions extends CsvFormat {
  /** The column to predict. Default: the one named label, class, target or y, or else the last if it holds text. */
  label?: string;
  /** Whether the label is a class or a number. Default: "classification". */
  task?: Task;
  /** The columns to leave out. */
  ignore?: readonly string[];
  /** For a cell that is empty or not a number: throw, drop its row, or give a feature this value. Default: "error". */
  missing?: "error" | "drop" | number;
}

/** The defaults of `CsvFeaturesOptions`. */
export const FEATURES_DEFAULTS = {
  delimiter: undefined,
  decimal: undefined,
  encoding: undefined,
  headerRow: undefined,
  names: undefined,
  missing: "error",
} as const;

/** The defaults of `CsvOptions`. */
export const CSV_DEFAULTS = {
  ...FEATURES_DEFAULTS,
  label: undefined,
  task: "classification",
  ignore: undefined,
} as const;

/** Throws unless `names` is an array of strings. */
export function checkNames(op: string, what: string, names: unknown): void {
  if (Array.isArray(names) && names.every((name) => typeof name === "string")) return;
  throw new TypeError(`${op}: ${what} must be an array of column names, got ${describe(names)}`);
}

/** Throws if the value of an option is not of its type. */
export function checkCsvOptions(op: string, options: CsvOptions, missingChoices: readonly string[]): void {
  const { delimiter, decimal, headerRow, missing, label } = options;
  if (delimiter !== undefined && !(typeof delimiter === "string" && /^[^"\r\n\ufeff]$/.test(delimiter))) {
    throw new TypeError(`${op}: delimiter must be one character other than a quote, got ${describe(delimiter)}`);
  }
  if (label !== undefined && typeof label !== "string") {
    throw new TypeError(`${op}: label must be the name of a column, got ${describe(label)}`);
  }
  if (decimal !== undefined) checkChoice(op, "decimal", decimal, [".", ","]);
  if (headerRow !== undefined) checkInteger(op, "headerRow", headerRow, 1);
  if (typeof missing !== "number") checkChoice(op, "missing, unless it is a number,", missing, missingChoices);
  for (const key of ["names", "ignore"] as const) if (options[key] !== undefined) checkNames(op, key, options[key]);
}
