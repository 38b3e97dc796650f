import { existsSync } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { join, sep } from "node:path";
import { loadTable, type Table, type TableEncoder } from "@x/core/data";
import { AN_ID, describe, IMAGE_NAME, isIdName } from "@x/core/internal";
import papaparse from "papaparse";
import { loadPredictor, type Prediction, type Predictor, usedColumns } from "../predictor/load.js";
import { checkOptionsSuit, csvFormatOf, type PredictOptions, splitNames } from "./options.js";

/** What a spreadsheet would compute. A plain number such as -1 is safe. */
const FORMULA = /^(?![+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$)[=+\-@\t\r]/i;
const DIGITS = 7;

/** Predictions, each after the cells that say what it is for. */
interface Listing {
  header: string[];
  rows: [names: (string | number)[], prediction: Prediction][];
}

/** The columns that name the rows: those of `--id`, or else the first that looks like an id and is no feature. */
function idColumns({ columns }: Table, encoder: TableEncoder, given: string[] | undefined): string[] {
  const chosen = splitNames(given, columns);
  const unknown = chosen.find((name) => !columns.includes(name));
  if (unknown !== undefined)
    throw new Error(`--id: there is no column ${describe(unknown)}; the table has ${columns.join(", ")}`);
  if (given) return chosen;
  const used = usedColumns(encoder).map((name) => name.toLowerCase());
  const unused = columns.filter((name) => !used.includes(name.toLowerCase()));
  const wasId = (name: string): boolean =>
    encoder.columns.some((column) => column.name === name && "reason" in column && column.reason === AN_ID);
  // An unnamed column holds the row numbers of pandas or R, which say less than a real id does.
  const isRowNumbers = (name: string): boolean => /^(Unnamed: .*)?$/.test(name);
  const ids = [...unused.filter(isIdName), ...unused.filter(wasId)];
  return [...ids.filter((name) => !isRowNumbers(name)), ...ids].slice(0, 1);
}

async function predictRows(
  predictor: Predictor,
  encoder: TableEncoder,
  paths: string[],
  options: PredictOptions,
): Promise<Listing> {
  if (paths.length > 1) throw new Error(`this model takes one table, but ${paths.length} files were given`);
  const table = await loadTable(paths[0], { ...csvFormatOf(options), expect: usedColumns(encoder) });
  const ids = idColumns(table, encoder, options.id);
  const predictions = await predictor.predict(table, { dateOrder: options.dateOrder });
  return {
    header: ids.length > 0 ? ids.map((name) => name || "row") : ["row"],
    rows: table.rows.map((row, at) => [ids.length > 0 ? ids.map((name) => row[name]) : [at + 1], predictions[at]]),
  };
}

async function listImages(path: string): Promise<string[]> {
  if (!(await stat(path)).isDirectory()) return [path];
  const isVisible = (file: string): boolean =>
    file.split(sep).every((part) => !part.startsWith(".") && part !== "__MACOSX");
  const files = (await readdir(path, { recursive: true })).filter((file) => IMAGE_NAME.test(file) && isVisible(file));
  if (files.length === 0) throw new Error(`${path} has no images`);
  return files.sort().map((file) => join(path, file));
}

async function predictImages(predictor: Predictor, paths: string[], { skipDamaged }: PredictOptions): Promise<Listing> {
  const files = (await Promise.all(paths.map(listImages))).flat();
  if (!skipDamaged)
    return {
      header: ["file"],
      rows: (await predictor.predict(files)).map((prediction, at) => [[files[at]], prediction]),
    };
  const rows: Listing["rows"] = [];
  for (const file of files) {
    await predictor.predict(file).then(
      ([prediction]) => rows.push([[file], prediction]),
      (error: Error) => process.emitWarning(`${error.message}; it is skipped`),
    );
  }
  return { header: ["file"], rows };
}

/** The command `x predict`. It prints nothing unless every prediction could be made. */
export async function predict(modelPath: string, paths: string[], options: PredictOptions): Promise<void> {
  const absent = [modelPath, ...paths].find((path) => !existsSync(path));
  if (absent !== undefined) throw new Error(`there is no file or folder ${absent}`);
  const predictor = await loadPredictor(modelPath);
  const { input, classes } = predictor;
  checkOptionsSuit(input.kind, options);
  const { header, rows } = await (input.kind === "table"
    ? predictRows(predictor, input.encoder, paths, options)
    : predictImages(predictor, paths, options));
  const rounded = (value: number): number => Number(value.toPrecision(DIGITS));
  const lines = [
    [...header, "prediction", ...(classes.length > 0 ? ["probability"] : [])],
    ...rows.map(([names, { prediction, probability }]) =>
      probability === undefined
        ? [...names, rounded(prediction as number)]
        : [...names, prediction, rounded(probability)],
    ),
  ];
  process.stdout.write(`${papaparse.unparse(lines, { newline: "\n", escapeFormulae: FORMULA })}\n`);
}
