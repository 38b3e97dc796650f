// How a pickle spells NumPy's dtypes, scalars and arrays.

import { nest } from "../../tensor/nesting.js";
import { checkShape, contiguousStrides, countElements, formatShape, type Shape } from "../../tensor/shape.js";
import { typeOfCode } from "../numpy/npy-header.js";
import { type StoredType, storedBytes } from "../read-tensor.js";
import { copyCost, malformed, PickledObject, PickledUnknown, type PickleMachine } from "./pickle-machine.js";

/** Text is decoded one character at a time, which costs this many copies. */
const DECODING_COST = 16;
const LARGEST_CODE_POINT = 0x10ffff;

/** A `numpy.dtype`. */
export class PickledDType extends PickledObject {
  byteOrder: "little" | "big" = "little";
  /** Set if tensors have this type. */
  readonly type: StoredType | undefined;

  constructor(readonly code: string) {
    super();
    this.type = typeOfCode(code);
  }

  /** The bytes of an element, if it is a number or a string. */
  get width(): number | undefined {
    if (this.type) return storedBytes([], this.type);
    return /^[US]\d+$/.test(this.code) ? Number(this.code.slice(1)) * (this.code[0] === "U" ? 4 : 1) : undefined;
  }

  setState(state: unknown): void {
    if (!Array.isArray(state)) throw malformed("a NumPy dtype has no description");
    this.byteOrder = state[1] === ">" ? "big" : "little";
  }
}

/** The elements of a numeric array, which become a tensor. */
export class PickledNumbers {
  constructor(
    readonly bytes: Buffer,
    readonly type: StoredType,
    readonly byteOrder: "little" | "big",
    readonly shape: Shape,
    readonly isFortranOrder: boolean,
  ) {}
}

function fromFloat16(bits: number): number {
  const exponent = (bits >> 10) & 0x1f;
  const fraction = (bits & 0x3ff) / 0x400;
  const sign = bits >> 15 ? -1 : 1;
  if (exponent === 0x1f) return fraction === 0 ? sign * Infinity : Number.NaN;
  return sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
}

function readNumber(bytes: Buffer, { type, byteOrder }: PickledDType): number | bigint | boolean {
  const bigEndian = byteOrder === "big" ? bytes : Buffer.from(bytes).reverse();
  if (type === "bool") return bytes[0] !== 0;
  if (type === "float16") return fromFloat16(bigEndian.readUInt16BE());
  if (type === "float32") return bigEndian.readFloatBE();
  if (type === "float64") return bigEndian.readDoubleBE();
  const unsigned = BigInt(`0x${bigEndian.toString("hex")}`);
  const value = type?.startsWith("u") ? unsigned : BigInt.asIntN(8 * bytes.length, unsigned);
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

/** NumPy pads its strings with zeros, and holds text as UTF-32. */
function readString(bytes: Buffer, { code, byteOrder }: PickledDType): string | Buffer {
  const length = bytes.findLastIndex((byte) => byte !== 0) + 1;
  if (code[0] === "S") return bytes.subarray(0, length);
  let text = "";
  for (let at = 0; at < length; at += 4) {
    const point = byteOrder === "big" ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at);
    if (point > LARGEST_CODE_POINT) throw malformed("a NumPy string is not Unicode");
    text += String.fromCodePoint(point);
  }
  return text;
}

function checkDType(dtype: unknown): PickledDType {
  if (dtype instanceof PickledDType) return dtype;
  throw malformed("a NumPy value has no dtype");
}

/** Python 2's bytes come as text if they happen to be UTF-8. */
function checkBytes(data: unknown, shape: Shape, width: number): Buffer {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  if (bytes instanceof Buffer && bytes.length === countElements(shape) * width) return bytes;
  throw malformed(`a NumPy value of shape ${formatShape(shape)} does not have ${width} bytes for each element`);
}

/** Nested lists of the elements that `read` finds by their place in memory. */
function nestElements(shape: Shape, isFortranOrder: boolean, read: (place: number) => unknown): unknown {
  if (!isFortranOrder) return nest(shape, read);
  const rowMajor = contiguousStrides(shape);
  const columnMajor = contiguousStrides(shape.toReversed()).toReversed();
  const placeOf = (index: number): number =>
    shape.reduce((place, size, dim) => place + (Math.floor(index / rowMajor[dim]) % size) * columnMajor[dim], 0);
  return nest(shape, (index) => read(placeOf(index)));
}

function exceedsInt64(bytes: Buffer, { type, byteOrder }: PickledDType): boolean {
  if (type !== "uint64") return false;
  for (let at = byteOrder === "big" ? 0 : 7; at < bytes.length; at += 8) if (bytes[at] >= 0x80) return true;
  return false;
}

/** A `numpy.ndarray`. */
export class PickledArray extends PickledObject {
  /** `PickledNumbers`, nested lists of strings or objects, or `PickledUnknown`. */
  contents: unknown = [];

  setState(state: unknown, machine: PickleMachine): void {
    if (!Array.isArray(state) || state.length !== 5) throw malformed("a NumPy array has no description");
    const [, sizes, given, order, data] = state;
    machine.spend(copyCost(sizes) + copyCost(data));
    if (given instanceof PickledUnknown) {
      this.contents = given;
      return;
    }
    const shape = checkShape("a NumPy array", sizes);
    const dtype = checkDType(given);
    const isListed = !dtype.type && (dtype.width !== undefined || dtype.code[0] === "O");
    // Even an empty array can stand for very many lists.
    if (isListed)
      machine.spend(countElements(shape.map((size) => size || 1)) + DECODING_COST * (dtype.width ? copyCost(data) : 0));
    this.contents = contentsOf(shape, dtype, Boolean(order), data);
  }
}

function contentsOf(shape: Shape, dtype: PickledDType, isFortranOrder: boolean, data: unknown): unknown {
  const { code, type, width, byteOrder } = dtype;
  if (code[0] === "O") {
    if (!Array.isArray(data) || data.length !== countElements(shape)) throw malformed("a NumPy array lacks objects");
    return nestElements(shape, isFortranOrder, (place) => data[place]);
  }
  if (width === undefined) return new PickledUnknown(`numpy.ndarray of ${code}`);
  const bytes = checkBytes(data, shape, width);
  if (exceedsInt64(bytes, dtype)) return new PickledUnknown("numpy.ndarray of uint64 from 2^63 on");
  if (type) return new PickledNumbers(bytes, type, byteOrder, shape, isFortranOrder);
  const stringAt = (place: number): unknown => readString(bytes.subarray(place * width, (place + 1) * width), dtype);
  return nestElements(shape, isFortranOrder, stringAt);
}

function makeDType(code: unknown): PickledDType {
  if (typeof code === "string" && code.length <= 32) return new PickledDType(code);
  throw malformed("a NumPy dtype has no code");
}

function makeScalar(this: PickleMachine, given: unknown, data: unknown): unknown {
  const dtype = checkDType(given);
  if (dtype.width === undefined) return new PickledUnknown(`numpy.generic of ${dtype.code}`);
  // An empty string is written with the bytes of one character.
  if (dtype.width === 0) return dtype.code[0] === "U" ? "" : Buffer.alloc(0);
  const bytes = checkBytes(data, [], dtype.width);
  this.spend(DECODING_COST * copyCost(bytes));
  return dtype.type ? readNumber(bytes, dtype) : readString(bytes, dtype);
}

/** Protocol 5 passes the elements of a contiguous array in the call. Order "K" comes with a permutation of axes. */
function makeFromBuffer(this: PickleMachine, data: unknown, given: unknown, sizes: unknown, order: unknown): unknown {
  if (order !== "C" && order !== "F") return new PickledUnknown("numpy.ndarray with permuted axes");
  const array = new PickledArray();
  array.setState([1, sizes, given, order === "F", data], this);
  return array;
}

/** What the names of NumPy stand for. */
export const NUMPY_GLOBALS: readonly (readonly [string, unknown])[] = [
  ["numpy.dtype", makeDType],
  ["numpy.ndarray", "numpy.ndarray"],
  ["numpy.core.multiarray.scalar", makeScalar],
  ["numpy.core.multiarray._reconstruct", () => new PickledArray()],
  ["numpy.core.numeric._frombuffer", makeFromBuffer],
];
