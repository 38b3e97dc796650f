// Saves a model, with its large tensors in a second file if need be.

import { randomBytes } from "node:crypto";
import { rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { Tensor } from "@x/core";
import { type FileTools, writeAtomically } from "@x/core/internal";
import { decodeModel } from "./decode.js";
import { chunksOf, encodeModel, type Piece, sizeOf } from "./encode.js";
import { EXTERNAL } from "./external-data.js";
import { type ModelMessage, tensorsIn } from "./messages.js";

/** The most that protobuf's readers take. */
const MAX_FILE_BYTES = 2 ** 31 - 1;
/** Smaller tensors stay in the model, where shape inference can read them. */
const MIN_EXTERNAL_BYTES = 1024;
/** Runtimes map external tensors into memory, a page at a time. */
const ALIGNMENT = 4096;

/** Points the large tensors of `model` at the file `location`, and gives that file's pieces. */
function moveOut(model: ModelMessage, location: string): Piece[] {
  const pieces: Piece[] = [];
  let end = 0;
  for (const message of tensorsIn(model)) {
    const tensor = message.rawData as Tensor;
    const length = sizeOf([tensor]);
    if (length < MIN_EXTERNAL_BYTES) continue;
    const offset = Math.ceil(end / ALIGNMENT) * ALIGNMENT;
    pieces.push(new Uint8Array(offset - end), tensor);
    end = offset + length;
    message.rawData = undefined;
    message.dataLocation = EXTERNAL;
    message.externalData = Object.entries({ location, offset, length }).map(([key, value]) => ({
      key,
      value: `${value}`,
    }));
  }
  return pieces;
}

/** The data file that an earlier save made for the model at `path`, if there is such a model. */
async function previousDataFile(op: string, path: string, tools: FileTools): Promise<string | undefined> {
  const model = await tools.readSource(op, path, [], (file) => decodeModel(file, tools)).catch(() => ({}));
  const entries = tensorsIn(model).flatMap(({ externalData = [] }) => externalData);
  const location = entries.find(({ key }) => key === "location")?.value;
  return location?.replace(/\.[\da-f]{8}\.data$/, "") === basename(path) && location !== basename(path)
    ? location
    : undefined;
}

/**
 * Writes `model` to `path`. A data file gets a new name each time, and the old one goes only once the model has been
 * replaced, so that the two always belong together.
 */
export async function saveModel(
  op: string,
  path: string,
  model: ModelMessage,
  { externalData, tools }: { externalData: boolean; tools: FileTools },
): Promise<void> {
  const location = `${basename(path)}.${randomBytes(4).toString("hex")}.data`;
  const beside = (name: string): string => join(dirname(path), name);
  const whole = encodeModel(model);
  const data = externalData || sizeOf(whole) > MAX_FILE_BYTES ? moveOut(model, location) : [];
  if (data.length > 0) await writeAtomically(op, beside(location), chunksOf(data));
  const previous = await previousDataFile(op, path, tools);
  try {
    await writeAtomically(op, path, chunksOf(data.length > 0 ? encodeModel(model) : whole));
  } catch (error) {
    if (data.length > 0) await rm(beside(location), { force: true });
    throw error;
  }
  if (previous) await rm(beside(previous), { force: true });
}
