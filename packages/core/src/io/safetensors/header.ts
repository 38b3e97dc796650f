import { isUtf8 } from "node:buffer";
import { describe, isPlainObject } from "../../checks/options.js";
import { checkIntegers } from "../../checks/values.js";
import { checkShape, formatShape, type Shape } from "../../tensor/shape.js";
import { type StoredType, storedBytes } from "../read-tensor.js";
import { checkSelected, SELECTION_ADVICE, type Selection } from "../selection.js";
import { checkAvailable, type InputFile, readRange } from "../source.js";

/** The format's name for each element type. */
export const TYPE_NAMES: Readonly<Record<StoredType, string>> = {
  bool: "BOOL",
  uint8: "U8",
  int8: "I8",
  uint16: "U16",
  int16: "I16",
  uint32: "U32",
  int32: "I32",
  uint64: "U64",
  int64: "I64",
  float16: "F16",
  bfloat16: "BF16",
  float32: "F32",
  float64: "F64",
};

/** The one key of the header that is not a tensor. */
export const METADATA_KEY = "__metadata__";

const MAX_HEADER_BYTES = 100_000_000;
const MAX_HEADER_VALUES = 500_000;
const MAX_HEADER_DEPTH = 8;
const [QUOTE, BACKSLASH, COMMA, COLON, OPEN_BRACE, CLOSE_BRACE, OPEN_BRACKET, CLOSE_BRACKET] = Buffer.from('"\\,:{}[]');

/** Where one tensor lies among the bytes that follow the header. */
export interface TensorEntry {
  name: string;
  shape: Shape;
  type: StoredType;
  start: number;
  end: number;
}

/** A parsed header, whose tensors are yet to be checked. */
export interface Header {
  tensors: [name: string, description: unknown][];
  metadata: Record<string, string>;
  dataStart: number;
}

function checkHeaderLength(length: number): void {
  if (length <= MAX_HEADER_BYTES) return;
  throw new RangeError(`the header would take ${length} bytes; safetensors allows ${MAX_HEADER_BYTES}`);
}

/**
 * Checks the limits that keep `JSON.parse` quick, and returns the number of top-level keys, since `JSON.parse` hides
 * the repeated ones that the format forbids.
 */
export function surveyHeader(json: Buffer): number {
  checkHeaderLength(json.length);
  let [depth, values, keys] = [0, 0, 0];
  for (let at = 0; at < json.length; at++) {
    const byte = json[at];
    if (byte === QUOTE) {
      for (at++; at < json.length && json[at] !== QUOTE; at++) if (json[at] === BACKSLASH) at++;
    } else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) {
      if (++depth > MAX_HEADER_DEPTH) throw new RangeError(`the header nests deeper than ${MAX_HEADER_DEPTH} levels`);
      values++;
    } else if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) depth--;
    else if (byte === COMMA || byte === COLON) values++;
    if (byte === COLON && depth === 1) keys++;
  }
  if (values > MAX_HEADER_VALUES) throw new RangeError(`the header has more than ${MAX_HEADER_VALUES} keys and values`);
  return keys;
}

/** Parses a JSON object within the limits of a header. */
export function parseJson(json: Buffer, subject: string = "the header"): Record<string, unknown> {
  const keyCount = surveyHeader(json);
  if (!isUtf8(json)) throw new Error(`${subject} is not UTF-8`);
  let parsed: Record<string, unknown>;
  try {
    parsed = JSON.parse(json.toString());
  } catch (cause) {
    throw new Error(`${subject} is not valid JSON: ${(cause as Error).message}`, { cause });
  }
  if (Object.keys(parsed).length !== keyCount) throw new Error(`a name occurs twice in ${subject}`);
  return parsed;
}

/** Reads the header of a safetensors file. */
export async function readHeader(file: InputFile): Promise<Header> {
  const prefix = await readRange(file, 0, 9);
  if (prefix[8] !== OPEN_BRACE) throw new Error("this is not a safetensors file: it has no JSON header at byte 8");
  const length = Number(prefix.readBigUInt64LE());
  checkHeaderLength(length);
  const parsed = parseJson(await readRange(file, 8, length));
  const metadata = parsed[METADATA_KEY] ?? {};
  if (!isPlainObject(metadata) || Object.values(metadata).some((value) => typeof value !== "string")) {
    throw new Error("the metadata is not an object of strings");
  }
  const tensors = Object.entries(parsed).filter(([name]) => name !== METADATA_KEY);
  return { tensors, metadata: metadata as Record<string, string>, dataStart: 8 + length };
}

/** Where one member lies, whatever its type is. */
interface Extent {
  name: string;
  start: number;
  end: number;
  description: Record<string, unknown>;
}

function parseExtent(name: string, description: unknown): Extent {
  const subject = `tensor ${describe(name)}`;
  if (!isPlainObject(description)) throw new Error(`${subject}: expected an object, got ${describe(description)}`);
  const offsets = checkIntegers(subject, "data_offsets", description.data_offsets, 0);
  const [start, end] = offsets;
  if (offsets.length === 2 && start <= end) return { name, start, end, description };
  throw new Error(`${subject}: its offsets are ${formatShape(offsets.slice(0, 3))}, which is not a start and an end`);
}

function parseEntry({ name, start, end, description }: Extent): TensorEntry {
  const subject = `tensor ${describe(name)}`;
  const type = (Object.keys(TYPE_NAMES) as StoredType[]).find((known) => TYPE_NAMES[known] === description.dtype);
  if (!type)
    throw new Error(`${subject}: the dtype ${describe(description.dtype)} is not supported; ${SELECTION_ADVICE}`);
  const shape = checkShape(subject, description.shape);
  const bytes = storedBytes(shape, type);
  if (end - start !== bytes) {
    const given = formatShape([start, end]);
    throw new Error(`${subject}: ${type} ${formatShape(shape)} takes ${bytes} bytes, but its offsets are ${given}`);
  }
  return { name, shape, type, start, end };
}

/** The selected tensors of a header. All must cover the rest of the file exactly, without gaps or overlaps. */
export function locateTensors(file: InputFile, { tensors, dataStart }: Header, selection: Selection): TensorEntry[] {
  const extents = tensors.map(([name, description]) => parseExtent(name, description));
  checkSelected(
    selection,
    extents.map(({ name }) => name),
  );
  const entries = extents.filter(({ name }) => !selection || selection.has(name)).map(parseEntry);
  let covered = 0;
  for (const { name, start, end } of extents.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (start < covered) throw new Error(`tensor ${describe(name)} overlaps the one before it`);
    if (start > covered) throw new Error(`there is a gap before tensor ${describe(name)}`);
    covered = end;
  }
  const available = file.size - dataStart;
  checkAvailable(covered, available);
  if (covered < available) throw new Error(`the file has ${available - covered} bytes after its last tensor`);
  return entries;
}
