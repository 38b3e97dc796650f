import { createHash } from "node:crypto";
import { type Tensor, tensor } from "@x/core";
import {
  type DataSplit,
  type LabelledTable,
  loadTable,
  readLabels,
  type SavedTableEncoder,
  TableEncoder,
} from "@x/core/data";
import { chooseHeldOut, describe } from "@x/core/internal";
import type { Section } from "../../report/html.js";
import { table } from "../../report/table.js";
import { csvFormatOf, splitNames, type TrainOptions } from "../options.js";
import { type Outcome, type Problem, TEST_SHARE, VALIDATION_SHARE, within } from "../problem.js";
import { applyStart, type Start } from "../start.js";
import { BinnedFeatures } from "./features.js";
import { byBackpropagation, byForwardForward } from "./recipes.js";

const MIN_ROWS = 10;
const SHOWN_ROWS = 20;
const SHOWN_COLUMNS = 6;

function checkLearnable({ rows, label, classes, targets }: LabelledTable, { balance }: TrainOptions): void {
  const column = `the column ${describe(label)}`;
  if (rows.length < MIN_ROWS)
    throw new Error(`only ${rows.length} rows have a value in ${column}; at least ${MIN_ROWS} are needed`);
  if (targets.amin().item() === targets.amax().item()) throw new Error(`${column} has the same value in every row`);
  if (classes.length > rows.length / 2) {
    throw new Error(
      `${column} has ${classes.length} different texts in ${rows.length} rows, which are too many for classes; check --label`,
    );
  }
  if (balance && classes.length === 0) throw new Error(`--balance is for classes, but ${column} holds numbers`);
}

/** The positions of the training, validation and test rows. Each class is in each in the same share. */
function splitRows({ targets, classes }: LabelledTable): [number[], number[], number[]] {
  const groups = (targets.toArray() as number[]).map((target) => (classes.length > 0 ? target : 0));
  const [rest, test] = chooseHeldOut(groups, TEST_SHARE);
  const [training, validation] = chooseHeldOut(
    rest.map((row) => groups[row]),
    VALIDATION_SHARE,
  ).map((part) => part.map((at) => rest[at]));
  return [training, validation, test];
}

/** The encoder of the run that `start` is from, whose weights mean nothing with another. */
function encoderOf(
  { path, notes }: Start,
  { ignore, categories }: TrainOptions,
  classes: readonly string[],
): TableEncoder {
  if (!notes?.encoder)
    throw new Error(
      `for a table, --from takes the checkpoint of an earlier x train on a table, and ${path} is not one`,
    );
  if (ignore || categories)
    throw new Error("--from keeps the columns of the earlier run, so --ignore and --categories do not apply");
  if (String(notes.classes) !== String(classes))
    throw new Error(`${path} was trained for other classes than this table has`);
  return TableEncoder.fromJSON(notes.encoder as SavedTableEncoder);
}

function fitEncoder(data: LabelledTable, training: readonly number[], options: TrainOptions): TableEncoder {
  const { columns, label, decimal } = data;
  const ignore = [label, ...splitNames(options.ignore, columns)];
  const settings = {
    ignore,
    categories: splitNames(options.categories, columns),
    dateOrder: options.dateOrder,
    decimal,
  };
  return TableEncoder.fit(
    training.map((row) => data.rows[row]),
    { ...settings, otherRows: data.rows },
  );
}

function examplesTable(
  data: LabelledTable,
  encoder: TableEncoder,
  test: readonly number[],
  { outputs, targets }: Outcome,
): Section {
  const { rows, classes, label } = data;
  const shown = encoder.columns
    .filter(({ kind }) => kind !== "leftOut")
    .slice(0, SHOWN_COLUMNS)
    .map(({ name }) => name);
  const read = (values: Tensor): (string | number)[] =>
    (values.toArray() as number[]).map((value) => classes[value] ?? value);
  const [predicted, expected] = [read(classes.length > 0 ? outputs.argmax(1) : outputs), read(targets)];
  const mistakes = predicted.map((value, at) => classes.length > 0 && value !== expected[at]);
  return table({
    title: "Some test rows",
    caption: classes.length > 0 ? "Mistakes are marked." : undefined,
    columns: [...shown, `true ${label}`, "predicted"],
    rows: test
      .slice(0, SHOWN_ROWS)
      .map((row, at) => [
        ...shown.map((name) => rows[row][name]),
        expected[at],
        mistakes[at] ? `${predicted[at]} ✗` : predicted[at],
      ]),
    mistakes,
  });
}

/** The problem of predicting one column of a CSV file. */
export async function tableProblem(path: string, options: TrainOptions, start: Start | undefined): Promise<Problem> {
  const whole = await loadTable(path, {
    ...csvFormatOf(options),
    expect: options.label === undefined ? [] : [options.label],
  });
  const data = readLabels(whole, { label: options.label, task: options.task });
  checkLearnable(data, options);
  const { classes, label } = data;
  const positions = splitRows(data);
  const encoder = start ? encoderOf(start, options, classes) : fitEncoder(data, positions[0], options);
  const features = encoder.encode(data, { dateOrder: options.dateOrder });
  const [training, validation, test] = positions.map((rows): DataSplit => {
    const indices = tensor(rows, { dtype: "int64" });
    return { inputs: features.indexSelect(0, indices), targets: data.targets.indexSelect(0, indices) };
  });
  const binCount =
    (start?.notes?.binCount as number | undefined) ?? within(Math.sqrt(training.targets.numel()) / 4, 2, 24);
  const build = options.method === "ff" ? byForwardForward : byBackpropagation;
  const recipe = build(
    { training, validation, test },
    new BinnedFeatures(encoder.features, training.inputs, binCount),
    classes.length,
    options.balance === true,
  );
  if (start) applyStart(recipe.trained, start);
  const treatments = encoder.report().filter(([name]) => name !== label);
  const width = Math.max(...treatments.map(([name]) => name.length));
  const listing = treatments.map(([name, treatment]) => `  ${name.padEnd(width)}  ${treatment}`);
  const unlabelled = whole.rows.length - data.rows.length;
  const task = classes.length > 0 ? `one of ${classes.length} classes` : "a number";
  return {
    ...recipe,
    trainingTargets: training.targets,
    classes,
    summary: `Predicting ${label}, ${task}.${unlabelled > 0 ? ` ${unlabelled} rows without it are left out.` : ""}\n${listing.join("\n")}`,
    predictor: { encoder, classes, label },
    notes: {
      label,
      binCount,
      encoder: encoder.toJSON(),
      rows: { sha256: createHash("sha256").update(JSON.stringify(data.rows)).digest("hex") },
    },
    sections: async (outcome) => [
      table({ title: "Columns", columns: ["column", "taken as"], rows: treatments }),
      examplesTable(data, encoder, positions[2], outcome),
    ],
  };
}
