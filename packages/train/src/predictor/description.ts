// What a predictor's ONNX file says of itself, in one entry of its metadata.

import { type SavedTableEncoder, TableEncoder } from "@x/core/data";
import { describe } from "@x/core/internal";

const KEY = "x.predictor";
const VERSION = 1;

/** What a predictor takes: rows that an encoder turns into features, or images of [channels, height, width]. */
export type PredictorInput =
  | { readonly kind: "table"; readonly encoder: TableEncoder }
  | { readonly kind: "images"; readonly shape: readonly number[]; readonly depth: 8 | 16 };

/** All that a predictor needs beside its network. */
export interface Description {
  readonly input: PredictorInput;
  /** Empty if it predicts a number. */
  readonly classes: readonly string[];
  readonly label: string;
}

/** The metadata for a description. */
export function toMetadata({ input, classes, label }: Description): Record<string, string> {
  return { [KEY]: JSON.stringify({ version: VERSION, input, classes, label }) };
}

/** Whether these are the channels, height and width of an image. */
export function isImageShape(shape: unknown): shape is number[] {
  return (
    Array.isArray(shape) &&
    shape.length === 3 &&
    shape.every((size) => Number.isInteger(size) && size > 0) &&
    [1, 3].includes(shape[0])
  );
}

/** Whether these are the names of classes. */
export function areNames(classes: unknown): classes is string[] {
  return Array.isArray(classes) && classes.every((name) => typeof name === "string");
}

function parse(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text));
  } catch {
    return { version: VERSION };
  }
}

/** The description in the metadata of the file `name`. */
export function fromMetadata(op: string, name: string, metadata: Readonly<Record<string, string>>): Description {
  if (!Object.hasOwn(metadata, KEY))
    throw new TypeError(`${op}: ${name} does not say what it takes; run it with loadOnnx of @x/onnx`);
  const { version, input, classes, label } = parse(metadata[KEY]);
  if (version !== VERSION)
    throw new RangeError(`${op}: ${name} has format version ${describe(version)}, and this release reads ${VERSION}`);
  const { kind, encoder, shape, depth } = Object(input);
  if (areNames(classes) && typeof label === "string") {
    if (kind === "table")
      return { input: { kind, encoder: TableEncoder.fromJSON(encoder as SavedTableEncoder) }, classes, label };
    if (kind === "images" && isImageShape(shape) && [8, 16].includes(depth))
      return { input: { kind, shape, depth }, classes, label };
  }
  throw new Error(`${op}: the description in ${name} is damaged`);
}
