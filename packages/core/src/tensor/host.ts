import type { Backend } from "../device/backend.js";
import { type DType, ELEMENT_BYTES } from "../device/dtype.js";
import { formatShape, type Shape } from "./shape.js";
import { alias, allocate, type Tensor } from "./tensor.js";
import { currentWatcher } from "./watch.js";

/** The typed arrays that `data()` returns. */
export type TensorData = Float32Array | Float64Array | BigInt64Array | Int32Array | Int16Array | Int8Array | Uint8Array;

/** What `toArray()` returns: a number or a boolean, nested once for each dimension. */
export type NestedArray = number | boolean | NestedArray[];

/** What `data()` returns unless it is told a type. It is read as numbers, which int64 data is not. */
export type NumericData = TensorData & Omit<Float32Array, typeof Symbol.toStringTag>;

/** An array whose entries can be used as numbers or as further arrays, since types do not know a tensor's rank. */
export interface NestedNumbers extends Array<number & NestedNumbers> {}

/** What `toArray()` returns unless it is told a type. It is read as an array, and can be cast to any `NestedArray`. */
export type TensorValues = NestedNumbers | (NestedNumbers & (number | boolean | never[]));

/** The typed array that holds each dtype on the host. */
const HOST_ARRAYS = {
  bool: Uint8Array,
  uint8: Uint8Array,
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  int64: BigInt64Array,
  float16: Float32Array,
  bfloat16: Float32Array,
  float32: Float32Array,
  float64: Float64Array,
} as const satisfies Record<DType, new (length: number) => TensorData>;

function byteStart(op: string, tensor: Tensor, byteOffset: number, bytes: number): number {
  const elementBytes = ELEMENT_BYTES[tensor.dtype];
  if (!tensor.isContiguous() || byteOffset < 0 || byteOffset + bytes > tensor.numel() * elementBytes) {
    throw new RangeError(
      `${op}: ${bytes} bytes at ${byteOffset} are not inside a contiguous ${formatShape(tensor.shape)}`,
    );
  }
  // The offset of an empty view can lie past the end of its storage.
  return bytes === 0 ? 0 : tensor.offset * elementBytes + byteOffset;
}

/** Fills `target` with the raw little-endian bytes of a contiguous tensor, from `byteOffset` on. */
export function readBytes(tensor: Tensor, target: NodeJS.TypedArray, byteOffset: number = 0): void {
  currentWatcher()?.beforeRead("reading a tensor's bytes", tensor);
  const { storage } = tensor;
  storage.backend.addon.read(storage.handle, byteStart("readBytes", tensor, byteOffset, target.byteLength), target);
}

/** Copies raw little-endian bytes into a contiguous tensor at `byteOffset`. A bool must be 0 or 1. */
export function writeBytes(tensor: Tensor, source: NodeJS.TypedArray, byteOffset: number = 0): void {
  currentWatcher()?.beforeWrite?.();
  const { storage } = tensor;
  storage.backend.addon.write(storage.handle, byteStart("writeBytes", tensor, byteOffset, source.byteLength), source);
}

/** A new tensor from exactly its raw bytes. */
export function fromBytes(source: NodeJS.TypedArray, shape: Shape, dtype: DType, backend?: Backend): Tensor {
  const tensor = allocate(shape, dtype, backend);
  if (source.byteLength !== tensor.storage.bytes) {
    throw new RangeError(
      `${dtype} ${formatShape(shape)} takes ${tensor.storage.bytes} bytes, got ${source.byteLength}`,
    );
  }
  writeBytes(tensor, source);
  return tensor;
}

let graphReads = 0;

/** How often the elements of a tensor that requires gradients have been read. No gradient follows such a read. */
export function countGraphReads(): number {
  return graphReads;
}

/** A copy of the elements of `tensor`, row-major. `op` names the reader in errors. */
export function readElements(tensor: Tensor, op: string = "data"): TensorData {
  currentWatcher()?.beforeRead(op, tensor);
  if (tensor.requiresGrad) graphReads++;
  const elements = new HOST_ARRAYS[tensor.dtype](tensor.numel());
  const isHalf = tensor.dtype === "float16" || tensor.dtype === "bfloat16";
  readBytes((isHalf ? alias(tensor).to("float32") : alias(tensor)).contiguous(), elements);
  return elements;
}
