import { dirname, resolve } from "node:path";
import { types } from "node:util";
import type { Tensor } from "@x/core";
import { describe, loadFileTools, readOptions } from "@x/core/internal";
import type { OnnxModel } from "./model.js";

/** The options of `loadOnnx`. */
export interface LoadOnnxOptions {
  /** The values to give in place of the file's outputs, such as the features before a classifier. The rest is left out. */
  outputs?: readonly string[];
  /** Lets a file with a fixed batch size take any multiple of it, by running it on one part after another. */
  splitBatch?: boolean;
}

/**
 * Loads an ONNX file as a `Module` in evaluation mode, whose weights are parameters under their names in the file.
 * For a model with several outputs, write `loadOnnx<Tensor[]>(source)`.
 */
export async function loadOnnx<Output extends Tensor | Tensor[] = Tensor>(
  source: string | URL | Uint8Array,
  options?: LoadOnnxOptions,
): Promise<OnnxModel<Output>> {
  const op = "loadOnnx";
  const { outputs, splitBatch } = readOptions(op, options, { outputs: undefined, splitBatch: false });
  const isNames = Array.isArray(outputs) && outputs.length > 0 && outputs.every((name) => typeof name === "string");
  if (outputs !== undefined && !isNames) {
    throw new TypeError(`${op}: outputs must be an array of one or more names, got ${describe(outputs)}`);
  }
  const [tools, { readModel }] = await Promise.all([loadFileTools(), import("./read-model.js")]);
  const model = await tools.readSource(op, source, ["onnx"], (file) => {
    const folder = types.isUint8Array(source) ? null : dirname(resolve(tools.toPath(op, source)));
    return readModel({ file, folder, tools }, { outputs: outputs && [...outputs], splitBatch });
  });
  return model as OnnxModel<Output>;
}
