import type { CsvFormat, DateOrder, Task } from "@x/core/data";
import { type Command, InvalidArgumentError, Option } from "commander";

/** How a table is written. */
export interface TableFormat extends CsvFormat {
  dateOrder?: DateOrder;
}

/** The options of `x predict`. */
export interface PredictOptions extends TableFormat {
  id?: string[];
  skipDamaged?: boolean;
}

/** The options of `x train`. */
export interface TrainOptions extends TableFormat {
  out: string;
  method: "backprop" | "ff";
  seed: number;
  label?: string;
  task?: Task;
  ignore?: string[];
  categories?: string[];
  from?: string;
  resume?: boolean;
  epochs?: number;
  batchSize?: number;
  balance?: boolean;
  size?: number;
  depth?: "8" | "16";
  maxPixels?: number;
  skipDamaged?: boolean;
}

const FORMAT_OPTIONS = ["delimiter", "decimal", "encoding", "headerRow", "names", "dateOrder"];
/** The options that apply to one kind of data only. */
const OPTIONS_FOR = {
  table: [...FORMAT_OPTIONS, "label", "task", "ignore", "categories", "id"],
  images: ["size", "depth", "maxPixels", "skipDamaged"],
};

const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;

/** A message of the library, with the command's flags in place of its options, and without its function's name. */
export function inFlags(message: string): string {
  const known = Object.values(OPTIONS_FOR).flat();
  return message
    .replace(/^(load[A-Z]\w+|openImageFolder|readLabels|fit|(TableEncoder|Predictor)\.\w+): /, "")
    .replace(/the option (\w+)/g, (whole, name) => (known.includes(name) ? flagOf(name) : whole));
}

/** Throws if an option was given that is for the other kind of data. */
export function checkOptionsSuit(kind: "table" | "images", options: object): void {
  const stray = OPTIONS_FOR[kind === "table" ? "images" : "table"].find((name) => Object.hasOwn(options, name));
  if (stray) throw new Error(`${flagOf(stray)} does not apply to ${kind === "table" ? "a table" : "images"}`);
}

/** The options that say how a CSV file is written. */
export function csvFormatOf({ delimiter, decimal, encoding, headerRow, names }: CsvFormat): CsvFormat {
  return { delimiter: delimiter === "\\t" ? "\t" : delimiter, decimal, encoding, headerRow, names };
}

function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number of at least ${least}.`);
  };
}

const addingUp = (text: string, earlier: string[] = []): string[] => [...earlier, text];

/** A parser for an option that has one value, so that a second one is not dropped without a word. */
function once(text: string, earlier: string | undefined): string {
  if (earlier === undefined || earlier === text) return text;
  throw new InvalidArgumentError(`It is already ${earlier}.`);
}

/** The columns that repeated options name. Commas separate names, unless a column's own name has them. */
export function splitNames(given: readonly string[] | undefined, columns: readonly string[]): string[] {
  return (given ?? []).flatMap((text) => (columns.includes(text) ? [text] : text.split(",")));
}

function addFormatOptions(command: Command): Command {
  return command
    .optionsGroup("How a table is written, where that cannot be detected:")
    .option("--delimiter <character>", "the character between cells")
    .addOption(new Option("--decimal <mark>", "the decimal mark").choices([".", ","]))
    .addOption(new Option("--date-order <order>", "for dates such as 01/02/2024").choices(["dayFirst", "monthFirst"]))
    .option("--encoding <name>", "the code page, such as windows-1250")
    .option("--header-row <n>", "the row that names the columns", wholeNumber(1))
    .option(
      "--names <a,b,…>",
      "the names of the columns, for a file without a header",
      (text: string, earlier: string[] = []) => [...earlier, ...text.split(",")],
    );
}

/** Declares the options of `x train`. */
export function addTrainOptions(command: Command): Command {
  command
    .requiredOption("--out <folder>", "where to write the model, the report and the checkpoint", once)
    .addOption(
      new Option("--method <name>", "backpropagation or Forward-Forward")
        .choices(["backprop", "ff"])
        .default("backprop"),
    )
    .option("--from <checkpoint>", "start from an earlier run's checkpoint, or from a pretrained network's", once)
    .option("--resume", "go on with the training in --out")
    .option("--epochs <n>", "the most passes over the data (default: by its size)", wholeNumber(1))
    .option("--batch-size <n>", "samples per step (default: by the data's size)", wholeNumber(1))
    .option("--balance", "make each class count as much as any other")
    .option("--seed <n>", "the seed of the random numbers", wholeNumber(0), 0)
    .optionsGroup("For a table:")
    .option("--label <column>", "the column to predict", once)
    .addOption(new Option("--task <name>", "default: by the label's values").choices(["classification", "regression"]))
    .option("--ignore <a,b,…>", "columns to leave out; may be repeated", addingUp)
    .option("--categories <a,b,…>", "columns whose numbers name categories; may be repeated", addingUp)
    .optionsGroup("For images:")
    .option("--size <n>", "the side of the square to scale them to", wholeNumber(8))
    .addOption(new Option("--depth <bits>", "16 keeps all levels of 16-bit files").choices(["8", "16"]))
    .option("--max-pixels <n>", "the most pixels that a file may have", wholeNumber(1))
    .option("--skip-damaged", "leave out files that cannot be read");
  return addFormatOptions(command);
}

/** Declares the options of `x predict`. */
export function addPredictOptions(command: Command): Command {
  command
    .option("--id <a,b,…>", "the columns to print before each prediction; may be repeated", addingUp)
    .option("--skip-damaged", "leave out images that cannot be read");
  return addFormatOptions(command);
}
