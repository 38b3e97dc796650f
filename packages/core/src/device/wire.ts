// Crossing into an addon costs as much as a tiny op, so a whole kernel call travels in one reused array.
import { describe } from "../checks/options.js";
import type { Backend } from "./backend.js";
import type { DType } from "./dtype.js";
import { DTYPES } from "./dtype.js";
import { Storage } from "./storage.js";

/** What a kernel sees of a tensor. */
export interface StridedView {
  readonly storage: Storage;
  readonly dtype: DType;
  readonly shape: readonly number[];
  readonly strides: readonly number[];
  readonly offset: number;
}

/** What a kernel can be given. */
export type KernelArgument = StridedView | number | boolean | readonly number[] | null | undefined;

// The tags that `Arguments` in the addon reads.
const NONE = 0;
const NUMBER = 1;
const LIST = 2;
const TENSOR = 3;

const DTYPE_CODES = new Map(DTYPES.map((dtype, code) => [dtype, code]));

const wire = new Float64Array(2048);

/** The error for a call whose tensors are not all on the device of `backend`. */
export function mixedDevices(name: string, backend: Backend, other: StridedView): Error {
  const devices = `${backend.device} and ${other.storage.backend.device}`;
  return new Error(`${name}: tensors are on different devices: ${devices}; move one with to()`);
}

function writeView(at: number, view: StridedView): number {
  const { shape, strides } = view;
  wire[at++] = TENSOR;
  wire[at++] = view.storage.handle;
  wire[at++] = DTYPE_CODES.get(view.dtype) as number;
  wire[at++] = view.offset;
  wire[at++] = shape.length;
  for (let dim = 0; dim < shape.length; dim++) {
    wire[at++] = shape[dim];
    wire[at++] = strides[dim];
  }
  return at;
}

function writeArgument(name: string, backend: Backend, at: number, argument: KernelArgument): number {
  if (typeof argument === "number" || typeof argument === "boolean") {
    wire[at++] = NUMBER;
    wire[at++] = Number(argument);
  } else if (argument === null || argument === undefined) {
    wire[at++] = NONE;
  } else if (Array.isArray(argument)) {
    wire[at++] = LIST;
    wire[at++] = argument.length;
    for (const value of argument) wire[at++] = value;
  } else {
    const view = argument as StridedView;
    if (view.storage?.backend === backend) return writeView(at, view);
    if (view.storage instanceof Storage) throw mixedDevices(name, backend, view);
    throw new TypeError(`${name}: expected a tensor or a number, got ${describe(argument)}`);
  }
  return at;
}

/** The kernel's id, the length, and then each argument behind its tag. The next call overwrites the result. */
export function encodeCall(backend: Backend, name: string, id: number, args: readonly KernelArgument[]): Float64Array {
  let length = 2;
  for (let index = 0; index < args.length; index++) length = writeArgument(name, backend, length, args[index]);
  wire[0] = id;
  wire[1] = length;
  return wire;
}
