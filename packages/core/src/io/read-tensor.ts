import "../methods/install.js";
import { type DType, ELEMENT_BYTES } from "../device/dtype.js";
import { withTemporaries } from "../dispatch/temporaries.js";
import { writeBytes } from "../tensor/host.js";
import { countElements, type Shape } from "../tensor/shape.js";
import { alias, allocate, type Tensor } from "../tensor/tensor.js";
import { type ByteReader, CHUNK_BYTES } from "./byte-reader.js";
import { checkAvailable } from "./source.js";

/** The element types of files: ours, and the unsigned ones that are read as int64. */
export type StoredType = DType | "uint16" | "uint32" | "uint64";

/** The dtype that takes a type's bytes unchanged. A file's bool may be any byte, so it goes through uint8. */
const RAW_TYPES: Partial<Record<StoredType, DType>> = {
  bool: "uint8",
  uint16: "int16",
  uint32: "int32",
  uint64: "int64",
};

function rawType(type: StoredType): DType {
  return RAW_TYPES[type] ?? (type as DType);
}

/** How many bytes the elements of a tensor take in a file. */
export function storedBytes(shape: Shape, type: StoredType): number {
  return countElements(shape) * ELEMENT_BYTES[rawType(type)];
}

function swapBytes(bytes: Buffer, width: number): void {
  if (width === 2) bytes.swap16();
  else if (width === 4) bytes.swap32();
  else if (width === 8) bytes.swap64();
}

function fromRaw(raw: Tensor, type: StoredType): Tensor {
  if (type === "uint64" && withTemporaries(() => raw.lt(0).any().item())) {
    throw new RangeError("a uint64 value is 2^63 or more, which int64 cannot hold");
  }
  if (type === raw.dtype || type === "uint64") return raw;
  const converted = withTemporaries(() =>
    type === "bool" ? raw.ne(0) : raw.to("int64").remainder(type === "uint16" ? 2 ** 16 : 2 ** 32),
  );
  raw.dispose();
  return converted;
}

/** Reads a row-major tensor a chunk at a time, so that its size is not limited by that of a `Buffer`. */
export async function readTensor(
  reader: ByteReader,
  shape: Shape,
  type: StoredType,
  byteOrder: "little" | "big" = "little",
): Promise<Tensor> {
  const total = storedBytes(shape, type);
  checkAvailable(total, reader.remaining);
  const raw = allocate(shape, rawType(type));
  const scratch = Buffer.allocUnsafe(Math.min(total, CHUNK_BYTES));
  for (let done = 0; done < total; done += scratch.length) {
    const chunk = scratch.subarray(0, Math.min(scratch.length, total - done));
    await reader.fill(chunk);
    if (byteOrder === "big") swapBytes(chunk, ELEMENT_BYTES[raw.dtype]);
    writeBytes(raw, chunk, done);
  }
  return fromRaw(raw, type);
}

/** Reads elements that are stored in Fortran's order, as a row-major tensor. */
export async function readColumnMajor(
  reader: ByteReader,
  shape: Shape,
  type: StoredType,
  byteOrder: "little" | "big",
): Promise<Tensor> {
  const transposed = await readTensor(reader, shape.toReversed(), type, byteOrder);
  const tensor = alias(transposed, shape, transposed.strides.toReversed()).clone();
  transposed.dispose();
  return tensor;
}
