import { dirname, join } from "node:path";
import { types } from "node:util";
import { describe, isPlainObject, readOptions } from "../../checks/options.js";
import { ELEMENT_BYTES } from "../../device/dtype.js";
import type { Tensor } from "../../tensor/tensor.js";
import { writeAtomically } from "../atomic-write.js";
import { rangeReader } from "../byte-reader.js";
import { inContext } from "../errors.js";
import { readTensor, storedBytes } from "../read-tensor.js";
import { adviseSelection, readSelection, type Selection, type SelectionOptions } from "../selection.js";
import { type InputFile, readSource, type Source, toPath } from "../source.js";
import { checkText, concatenate, namedTensors, snapshotBytes } from "../write-tensor.js";
import { locateTensors, METADATA_KEY, readHeader, surveyHeader, TYPE_NAMES } from "./header.js";
import { isShardIndex, readShardIndex } from "./shard-index.js";

/** The options of `saveSafetensors`. */
export interface SaveSafetensorsOptions {
  /** Strings to store beside the tensors. */
  metadata?: Readonly<Record<string, string>>;
}

async function readTensors(file: InputFile, selection: Selection): Promise<[string, Tensor][]> {
  const header = await readHeader(file);
  const tensors: [string, Tensor][] = [];
  for (const { name, shape, type, start } of locateTensors(file, header, selection)) {
    const reader = rangeReader(file, header.dataStart + start);
    const reading = inContext(`tensor ${describe(name)}`, () => readTensor(reader, shape, type));
    tensors.push([name, await reading.catch(adviseSelection)]);
  }
  return tensors;
}

/** Reads each tensor from its shard, and gives them in the order of `places`. */
async function readShards(folder: string, places: readonly [string, string][]): Promise<[string, Tensor][]> {
  const namesByShard = new Map<string, Set<string>>();
  for (const [name, shard] of places) namesByShard.set(shard, (namesByShard.get(shard) ?? new Set<string>()).add(name));
  const tensors = new Map<string, Tensor>();
  for (const [shard, names] of namesByShard) {
    const found = await readSource("a shard", join(folder, shard), ["safetensors"], (file) => readTensors(file, names));
    for (const [name, tensor] of found) tensors.set(name, tensor);
  }
  return places.map(([name]) => [name, tensors.get(name) as Tensor]);
}

/** The tensors of a safetensors file, or of the shards that a `model.safetensors.index.json` lists, by name. */
export async function loadSafetensors(source: Source, options?: SelectionOptions): Promise<Record<string, Tensor>> {
  const op = "loadSafetensors";
  const selection = readSelection(op, readOptions(op, options, { only: undefined }).only);
  const tensors = await readSource(op, source, ["safetensors"], async (file) => {
    if (!(await isShardIndex(file))) return readTensors(file, selection);
    const places = await readShardIndex(file, selection);
    if (types.isUint8Array(source))
      throw new TypeError("this is an index; give its path, so that its shards are found");
    return readShards(dirname(toPath(op, source)), places);
  });
  return Object.fromEntries(tensors);
}

/** The strings stored beside the tensors of a safetensors file. Only the header is read. */
export function loadSafetensorsMetadata(source: Source): Promise<Record<string, string>> {
  return readSource(
    "loadSafetensorsMetadata",
    source,
    ["safetensors"],
    async (file) => (await readHeader(file)).metadata,
  );
}

function checkMetadata(op: string, metadata: unknown): void {
  if (!isPlainObject(metadata)) throw new TypeError(`${op}: metadata must be an object, got ${describe(metadata)}`);
  for (const [key, value] of Object.entries(metadata)) {
    checkText(op, `the metadata ${describe(checkText(op, "a metadata key", key))}`, value);
  }
}

/** The length, then the JSON, padded with spaces so that the data starts at a multiple of 8. */
function encodeHeader(header: ReadonlyMap<string, unknown>): Buffer {
  const json = JSON.stringify(Object.fromEntries(header));
  const length = Math.ceil(Buffer.byteLength(json) / 8) * 8;
  const bytes = Buffer.alloc(8 + length, " ");
  bytes.writeBigUInt64LE(BigInt(length));
  bytes.write(json, 8);
  // Never write what could not be read back.
  surveyHeader(bytes.subarray(8));
  return bytes;
}

/**
 * Saves tensors, with the values that they have at the call. The file is replaced atomically.
 *
 * @example
 * ```ts
 * import { randn } from "@x/core";
 * import { saveSafetensors } from "@x/core/io";
 *
 * await saveSafetensors("model.safetensors", { weight: randn([2, 3]) }, { metadata: { epoch: "3" } });
 * ```
 */
export async function saveSafetensors(
  path: string | URL,
  tensors: Readonly<Record<string, Tensor>>,
  options?: SaveSafetensorsOptions,
): Promise<void> {
  const op = "saveSafetensors";
  const target = toPath(op, path);
  const { metadata } = readOptions(op, options, { metadata: undefined });
  const entries = namedTensors(op, tensors);
  if (Object.hasOwn(tensors, METADATA_KEY)) throw new TypeError(`${op}: the name "${METADATA_KEY}" is reserved`);
  if (metadata !== undefined) checkMetadata(op, metadata);
  // The header keeps the caller's order. The data has the widest elements first, which aligns every tensor.
  const header = new Map<string, unknown>([[METADATA_KEY, metadata], ...entries]);
  entries.sort(([, a], [, b]) => ELEMENT_BYTES[b.dtype] - ELEMENT_BYTES[a.dtype]);
  let start = 0;
  for (const [name, { dtype, shape }] of entries) {
    const end = start + storedBytes(shape, dtype);
    header.set(name, { dtype: TYPE_NAMES[dtype], shape, data_offsets: [start, end] });
    start = end;
  }
  const parts = [[encodeHeader(header)], ...entries.map(([, tensor]) => snapshotBytes(tensor))];
  await writeAtomically(op, target, concatenate(parts));
}
