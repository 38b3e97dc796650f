import { describe, isPlainObject, readOptions } from "../../checks/options.js";
import { ELEMENT_BYTES } from "../../device/dtype.js";
import type { Tensor } from "../../tensor/tensor.js";
import { writeAtomically } from "../atomic-write.js";
import { rangeReader } from "../byte-reader.js";
import { inContext } from "../errors.js";
import { readTensor, storedBytes } from "../read-tensor.js";
import { readSource, type Source, toPath } from "../source.js";
import { checkText, concatenate, namedTensors, snapshotBytes } from "../write-tensor.js";
import { locateTensors, METADATA_KEY, readHeader, surveyHeader, TYPE_NAMES } from "./header.js";

/** The options of `saveSafetensors`. */
export interface SaveSafetensorsOptions {
  /** Strings to store beside the tensors. */
  metadata?: Readonly<Record<string, string>>;
}

/** The tensors of a safetensors file, by name. */
export function loadSafetensors(source: Source): Promise<Record<string, Tensor>> {
  return readSource("loadSafetensors", source, ["safetensors"], async (file) => {
    const header = await readHeader(file);
    const tensors: [string, Tensor][] = [];
    for (const { name, shape, type, start } of locateTensors(file, header)) {
      const reader = rangeReader(file, header.dataStart + start);
      tensors.push([name, await inContext(`tensor ${describe(name)}`, () => readTensor(reader, shape, type))]);
    }
    return Object.fromEntries(tensors);
  });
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
