import { basename } from "node:path";
import { Command, Option as CommandOption, InvalidArgumentError } from "commander";

/** One option of an example. The key `batchSize` is given as `--batch-size` or `--batch_size`. */
export interface Option<Value> {
  description: string;
  fallback: Value;
  /** How to read its value. A flag has none. */
  argument?: { placeholder: string; parse: (text: string, earlier?: never) => Value };
}

/** The values of a set of options. */
export type Values<Options> = { [Key in keyof Options]: Options[Key] extends Option<infer Value> ? Value : never };

/** An option with a default always has a value. */
type Or<Value, Fallback> = Value | (undefined extends Fallback ? undefined : never);

/** The name of the running example. */
export function exampleName(): string {
  return basename(process.argv[1] ?? "example", ".js");
}

function valued<Value, Fallback>(
  description: string,
  fallback: Value | undefined,
  placeholder: string,
  parse: (text: string) => Value,
): Option<Or<Value, Fallback>> {
  return { description, fallback: fallback as Value, argument: { placeholder, parse } };
}

function readNumber(text: string, expected: string, accepts: (value: number) => boolean): number {
  if (text.trim() !== "" && Number.isFinite(Number(text)) && accepts(Number(text))) return Number(text);
  throw new InvalidArgumentError(`Expected ${expected}.`);
}

function readInteger(text: string, min: number): number {
  return readNumber(text, `a whole number of at least ${min}`, (value) => Number.isSafeInteger(value) && value >= min);
}

/** An option that takes no value. */
export function flag(description: string): Option<boolean> {
  return { description, fallback: false };
}

/** Any text, such as a path. */
export function text<Fallback extends string | undefined>(
  description: string,
  fallback: Fallback,
  placeholder: string = "text",
): Option<Or<string, Fallback>> {
  return valued<string, Fallback>(description, fallback, placeholder, (given) => {
    if (given !== "") return given;
    throw new InvalidArgumentError("Expected some text.");
  });
}

/** Texts, separated by commas. A repeated option adds to them. */
export function texts(description: string): Option<string[] | undefined> {
  const parse = (given: string, earlier: readonly string[] = []): string[] => [...earlier, ...given.split(",")];
  return { description, fallback: undefined, argument: { placeholder: "a,b,…", parse } };
}

/** A whole number of at least `min`. */
export function integer<Fallback extends number | undefined>(
  description: string,
  fallback: Fallback,
  min: number = 1,
): Option<Or<number, Fallback>> {
  return valued<number, Fallback>(description, fallback, "n", (given) => readInteger(given, min));
}

/** Positive whole numbers, separated by commas. A repeated option adds to them. */
export function integers(description: string, fallback: readonly number[]): Option<readonly number[]> {
  const parse = (given: string, earlier: readonly number[] = fallback): number[] => [
    ...(earlier === fallback ? [] : earlier),
    ...given.split(",").map((part) => readInteger(part, 1)),
  ];
  return { description, fallback, argument: { placeholder: "n,…", parse } };
}

/** A finite number: a positive one, unless `range` says otherwise. */
export function real<Fallback extends number | undefined>(
  description: string,
  fallback: Fallback,
  range: { expected: string; accepts: (value: number) => boolean } = {
    expected: "a number above 0",
    accepts: (value) => value > 0,
  },
): Option<Or<number, Fallback>> {
  return valued<number, Fallback>(description, fallback, "x", (given) =>
    readNumber(given, range.expected, range.accepts),
  );
}

/** Any finite number, or one word. */
export function realOr<const Word extends string>(description: string, word: Word): Option<number | Word | undefined> {
  return valued<number | Word, undefined>(description, undefined, `${word}|x`, (given) =>
    given === word ? word : readNumber(given, `${word} or a number`, () => true),
  );
}

/** One of some words, in any letter case. */
export function choice<const Choice extends string, Fallback extends Choice | undefined>(
  description: string,
  choices: readonly Choice[],
  fallback: Fallback,
): Option<Or<Choice, Fallback>> {
  return valued<Choice, Fallback>(
    `${description}: ${choices.map((word) => (/\w/.test(word) ? word : `"${word}"`)).join(", ")}`,
    fallback,
    "name",
    (given) => {
      const match = choices.find((known) => known.toLowerCase() === given.toLowerCase());
      if (match !== undefined) return match;
      throw new InvalidArgumentError(`Expected one of ${choices.join(", ")}.`);
    },
  );
}

type Parser = (text: string, earlier: unknown) => unknown;

function addOption(command: Command, key: string, { description, fallback, argument }: Option<unknown>): void {
  const spell = (separator: string): string => {
    const name = key.replace(/[A-Z]/g, (capital) => separator + capital.toLowerCase());
    return argument ? `--${name} <${argument.placeholder}>` : `--${name}`;
  };
  const option = new CommandOption(spell("-"), description);
  if (argument) option.argParser(argument.parse as Parser).default(fallback, String(fallback));
  command.addOption(option);
  if (spell("_") === spell("-")) return;
  const alias = new CommandOption(spell("_")).hideHelp();
  if (argument) alias.argParser((given) => (argument.parse as Parser)(given, command.getOptionValue(key)));
  command.addOption(alias).on(`option:${alias.name()}`, () => {
    command.setOptionValue(key, command.getOptionValue(alias.attributeName()));
  });
}

/**
 * Reads the command line, or prints the help or what is wrong and exits.
 * `operands` allows arguments that are not options, and names them for the help: `"<model> <files...>"`.
 */
export function parseOptions<Options extends Record<string, Option<unknown>>>(
  description: string,
  options: Options,
  operands?: string,
): Values<Options> & { operands: string[] } {
  const command = new Command(`npm run example -- ${exampleName()}`).description(description);
  if (operands) command.arguments(operands);
  for (const [key, option] of Object.entries(options)) addOption(command, key, option);
  command.parse();
  const values = Object.entries(options).map(([key, { fallback }]) => [key, command.getOptionValue(key) ?? fallback]);
  return { ...Object.fromEntries(values), operands: command.args };
}
