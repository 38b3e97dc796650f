import { describe } from "../../checks/options.js";
import type { DType } from "../../device/dtype.js";
import { checkShape, type Shape } from "../../tensor/shape.js";
import { type ByteReader, take } from "../byte-reader.js";
import type { StoredType } from "../read-tensor.js";

const MAGIC = Buffer.from("\x93NUMPY", "latin1");
const ALIGNMENT = 64;
/** NumPy's own limit. */
const MAX_HEADER_BYTES = 10_000;

const TYPE_CODES: Readonly<Record<Exclude<StoredType, "bfloat16">, string>> = {
  bool: "b1",
  uint8: "u1",
  int8: "i1",
  uint16: "u2",
  int16: "i2",
  uint32: "u4",
  int32: "i4",
  uint64: "u8",
  int64: "i8",
  float16: "f2",
  float32: "f4",
  float64: "f8",
};

const UNSUPPORTED_KINDS: Readonly<Record<string, string | undefined>> = {
  O: "Python objects",
  U: "strings",
  S: "byte strings",
  c: "complex numbers",
  M: "dates",
  m: "durations",
  V: "raw records",
};

/** One `key: value` of the header's Python dict, whose values are strings, flags and tuples. */
const FIELD = /\s*(["'])(\w+)\1\s*:\s*('[^']*'|"[^"]*"|True|False|\([^()]*\))\s*(?:,|$)/gy;

/** How the elements of a `.npy` file are laid out. */
export interface NpyHeader {
  shape: Shape;
  type: StoredType;
  byteOrder: "little" | "big";
  fortranOrder: boolean;
}

function parseFields(text: string): Record<"descr" | "fortran_order" | "shape", string> {
  if (/["']descr["']\s*:\s*\[/.test(text))
    throw new Error("structured arrays are not supported; save each field as an array");
  const body = /^\{(.*)\}$/s.exec(text.trim())?.[1].trim() ?? "";
  const matches = [...body.matchAll(FIELD)];
  const { descr, fortran_order, shape } = Object.fromEntries(matches.map(([, , key, value]) => [key, value]));
  const isWhole = matches.length === 3 && matches.map(([matched]) => matched).join("") === body;
  if (!isWhole || !/^["']/.test(descr ?? "") || !/^[TF]/.test(fortran_order ?? "") || !shape?.startsWith("(")) {
    throw new Error(`the header is not a dict of descr, fortran_order and shape: ${describe(text)}`);
  }
  return { descr: descr.slice(1, -1), fortran_order, shape };
}

/** The type that a code such as `f4` stands for. NumPy writes codes, but the format allows a dtype's name too. */
export function typeOfCode(code: string): StoredType | undefined {
  return Object.entries(TYPE_CODES).find((spellings) => spellings.includes(code))?.[0] as StoredType | undefined;
}

function parseType(descr: string): StoredType {
  const code = descr.replace(/^[<>|=]/, "");
  const known = typeOfCode(code);
  if (known) return known;
  const kind = UNSUPPORTED_KINDS[code[0]];
  throw new Error(`the dtype ${describe(descr)}${kind ? ` (${kind})` : ""} is not supported`);
}

function parseShape(tuple: string): Shape {
  const list = tuple.slice(1, -1).trim();
  // Python 2 wrote long integers with an L.
  const sizes =
    list === ""
      ? []
      : list
          .replace(/,$/, "")
          .split(",")
          .map((size) => size.trim());
  return checkShape(
    "the header",
    sizes.map((size) => (/^\d+L?$/.test(size) ? Number.parseInt(size, 10) : size)),
  );
}

/** Reads a header of format version 1.0, 2.0 or 3.0, and leaves `reader` at the elements. */
export async function readNpyHeader(reader: ByteReader): Promise<NpyHeader> {
  const prefix = await take(reader, MAGIC.length + 2);
  if (!prefix.subarray(0, MAGIC.length).equals(MAGIC))
    throw new Error("this is not a .npy file: it does not start with NUMPY");
  const [major, minor] = prefix.subarray(MAGIC.length);
  if (major < 1 || major > 3 || minor !== 0) throw new Error(`the format version ${major}.${minor} is not supported`);
  const width = major === 1 ? 2 : 4;
  const length = (await take(reader, width)).readUIntLE(0, width);
  if (length > MAX_HEADER_BYTES)
    throw new RangeError(`the header has ${length} bytes; the limit is ${MAX_HEADER_BYTES}`);
  const { descr, fortran_order, shape } = parseFields((await take(reader, length)).toString("latin1"));
  return {
    shape: parseShape(shape),
    type: parseType(descr),
    byteOrder: descr.startsWith(">") ? "big" : "little",
    fortranOrder: fortran_order === "True",
  };
}

/** The version 1.0 header of a row-major, little-endian array. */
export function encodeNpyHeader(op: string, shape: Shape, dtype: DType): Buffer {
  if (dtype === "bfloat16")
    throw new TypeError(`${op}: NumPy has no bfloat16; convert it with to("float32"), or use saveSafetensors`);
  const code = TYPE_CODES[dtype];
  const tuple = shape.length === 1 ? `${shape[0]},` : shape.join(", ");
  const dict = `{'descr': '${code.endsWith("1") ? "|" : "<"}${code}', 'fortran_order': False, 'shape': (${tuple}), }`;
  const dictStart = MAGIC.length + 4;
  const header = Buffer.alloc(Math.ceil((dictStart + dict.length + 1) / ALIGNMENT) * ALIGNMENT, " ");
  header.set([...MAGIC, 1, 0]);
  header.writeUInt16LE(header.length - dictStart, dictStart - 2);
  header.write(dict, dictStart);
  header.write("\n", header.length - 1);
  return header;
}
