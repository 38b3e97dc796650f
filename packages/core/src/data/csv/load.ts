import { readOptions } from "../../checks/options.js";
import { checkChoice } from "../../checks/values.js";
import { identifyKind, wrongKind } from "../../io/file-kind.js";
import { readHead, readSource, readWhole, type Source } from "../../io/source.js";
import { tensor } from "../../ops/creation/from-data.js";
import type { Tensor } from "../../tensor/tensor.js";
import { sortClasses, warnOfLookalikes } from "../classes.js";
import { type DataSplit, TASKS } from "../splits.js";
import { decodeText } from "../text.js";
import { columnFinder, featureColumns, guessLabel } from "./columns.js";
import { detectLayout, type Layout } from "./layout.js";
import {
  CSV_DEFAULTS,
  type CsvFeaturesOptions,
  type CsvFormat,
  type CsvOptions,
  checkCsvOptions,
  checkNames,
  FEATURES_DEFAULTS,
} from "./options.js";
import { readTable } from "./table.js";

/** What `loadCsv` gives. */
export interface CsvData extends DataSplit {
  /** The names of the features, in the order of the columns of `inputs`. */
  columns: string[];
  /** The name of each class. Empty for regression. */
  classes: string[];
}

/** What messages call a source. */
export function nameOf(source: Source): string {
  return typeof source === "string" || source instanceof URL ? String(source) : "the CSV data";
}

/** Decodes a CSV file and finds its layout, for `read`. The header is a row that has the names `wanted`. */
export function openCsv<Result>(
  op: string,
  source: Source,
  format: CsvFormat,
  wanted: readonly string[],
  read: (text: Buffer, layout: Layout) => Promise<Result>,
): Promise<Result> {
  return readSource(op, source, [], async (file) => {
    const kind = identifyKind(await readHead(file));
    if (kind === "lfs" || kind === "html" || kind === "xml") throw wrongKind(kind);
    const text = decodeText(await readWhole(file), nameOf(source), format.encoding);
    return read(text, await detectLayout(text, format, wanted));
  });
}

/** `loadCsv` for options whose defaults are filled in. */
export function readCsv(op: string, source: Source, options: CsvOptions): Promise<CsvData> {
  checkCsvOptions(op, options, ["error", "drop"]);
  const task = checkChoice(op, "task", options.task, TASKS);
  return openCsv(op, source, options, options.label === undefined ? [] : [options.label], async (text, layout) => {
    const label = options.label === undefined ? guessLabel(layout) : columnFinder(layout)(options.label);
    const features = featureColumns(layout, label, options.ignore ?? []);
    const { inputs, labels } = await readTable(text, layout, { features, label }, options);
    const columns = features.map((position) => layout.names[position]);
    if (task === "regression")
      return { inputs, targets: tensor(Float32Array.from(labels, Number)), columns, classes: [] };
    const classes = sortClasses(new Set(labels as string[]));
    warnOfLookalikes(classes, nameOf(source));
    const positions = new Map(classes.map((name, position) => [name, position]));
    const targets = Int32Array.from(labels, (name) => positions.get(name as string) as number);
    return { inputs, targets: tensor(targets, { dtype: "int64" }), columns, classes };
  });
}

/**
 * Reads a table of numeric features and one label. The encoding, delimiter, decimal mark and header row are detected.
 * A cell that is empty or not a number is an error, unless `missing` says otherwise.
 */
export async function loadCsv(source: Source, options?: CsvOptions): Promise<CsvData> {
  return readCsv("loadCsv", source, readOptions("loadCsv", options, CSV_DEFAULTS));
}

/**
 * Reads rows to predict on, as float32 [N, columns.length]. `columns` are found by name, so the file may order them
 * differently and have others; pass those that `loadCsv` gave for the training data.
 */
export async function loadCsvFeatures(
  source: Source,
  columns: readonly string[],
  options?: CsvFeaturesOptions,
): Promise<Tensor> {
  const op = "loadCsvFeatures";
  checkNames(op, "columns", columns);
  const settings = readOptions(op, options, FEATURES_DEFAULTS);
  checkCsvOptions(op, settings, ["error"]);
  return openCsv(op, source, settings, columns, async (text, layout) => {
    const features = columns.map(columnFinder(layout));
    return (await readTable(text, layout, { features }, settings)).inputs;
  });
}
