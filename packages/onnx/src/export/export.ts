import type { Tensor } from "@x/core";
import { describe, isPlainObject, loadFileTools, type Model, readOptions } from "@x/core/internal";
import { buildModel } from "./build-model.js";

/** The options of `exportOnnx`. */
export interface ExportOnnxOptions {
  /** One name for each tensor among the inputs. Default `"input"`, numbered if there are several. */
  inputNames?: readonly string[];
  /** One name for each tensor of the result. Default: its key in an object, or else `"output"`, numbered likewise. */
  outputNames?: readonly string[];
  /** The dimension that is free, as `"batch"`, in each input that has the first one's size there. Default 0; null for none. */
  batchDim?: number | null;
  /** Further free dimensions by input, as in `{ tokens: { 1: "length" } }`. A name is one size, and null fixes one. */
  dynamicAxes?: Readonly<Record<string, Readonly<Record<number, string | null>>>>;
  /** Text to keep in the file. */
  metadata?: Readonly<Record<string, string>>;
  /** Whether to put the weights in a second file, even if the model is under 2 GB. */
  externalData?: boolean;
}

const DEFAULTS = {
  inputNames: undefined,
  outputNames: undefined,
  batchDim: 0,
  dynamicAxes: {},
  metadata: {},
  externalData: false,
};

function checkMetadata(op: string, metadata: unknown): void {
  if (!isPlainObject(metadata)) throw new TypeError(`${op}: metadata must be an object, got ${describe(metadata)}`);
  for (const [key, value] of Object.entries(metadata)) {
    // UTF-8 cannot hold half of a surrogate pair.
    if (typeof value === "string" && !/\p{Surrogate}/u.test(`${key} ${value}`)) continue;
    throw new TypeError(`${op}: the metadata ${describe(key)} must be valid text, got ${describe(value)}`);
  }
}

/**
 * Saves what `model` computes in evaluation mode as an ONNX file, with its weights as they are at the call. `model` is
 * a module or any function of tensors, and `exampleInputs` is its one argument or an array of its arguments.
 */
export async function exportOnnx(
  path: string | URL,
  model: ((...inputs: never[]) => unknown) | { forward(...inputs: never[]): unknown },
  exampleInputs: Tensor | Readonly<Record<string, Tensor>> | readonly unknown[],
  options?: ExportOnnxOptions,
): Promise<void> {
  const op = "exportOnnx";
  const settings = readOptions(op, options, DEFAULTS);
  if (typeof path !== "string" && !(path instanceof URL)) {
    throw new TypeError(`${op}: expected a path or a file URL first, got ${describe(path)}`);
  }
  checkMetadata(op, settings.metadata);
  const message = buildModel(op, model as Model, exampleInputs, settings);
  const [tools, { saveModel }] = await Promise.all([loadFileTools(), import("../wire/save.js")]);
  await saveModel(op, tools.toPath(op, path), message, { externalData: settings.externalData, tools });
}
