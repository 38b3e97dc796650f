import { describe } from "../checks/options.js";
import { type Backend, cpuBackend } from "../device/backend.js";
import { DTYPES } from "../device/dtype.js";
import { Tensor } from "../tensor/tensor.js";
import { mixedDevices, throughCpu } from "./through-cpu.js";

/** What a kernel can be given. Its first argument is always a tensor, and chooses the device. */
export type KernelArgument = Tensor | number | boolean | readonly number[] | null | undefined;

/** A native kernel. It returns 0 unless it counts something. */
export type Kernel<Arguments extends KernelArgument[]> = (first: Tensor, ...rest: Arguments) => number;

/** Is told of each kernel call that has ended. */
export type LaunchObserver = (name: string, args: readonly KernelArgument[], milliseconds: number) => void;

// The tags of the wire format, which `Arguments` in the addon reads.
const NONE = 0;
const NUMBER = 1;
const LIST = 2;
const TENSOR = 3;

const DTYPE_CODES = new Map(DTYPES.map((dtype, code) => [dtype, code]));

// Crossing into the addon costs as much as a tiny op, so a whole call travels in one reused array:
// the kernel, the length, and then each argument behind its tag.
const wire = new Float64Array(2048);

let observers: readonly LaunchObserver[] = [];

/** Reports kernel calls to `observer` until the returned function is called. */
export function observeLaunches(observer: LaunchObserver): () => void {
  observers = [...observers, observer];
  return () => {
    observers = observers.filter((other) => other !== observer);
  };
}

function writeTensor(at: number, tensor: Tensor): number {
  const { shape, strides } = tensor;
  wire[at++] = TENSOR;
  wire[at++] = tensor.storage.handle;
  wire[at++] = DTYPE_CODES.get(tensor.dtype) as number;
  wire[at++] = tensor.offset;
  wire[at++] = shape.length;
  for (let dim = 0; dim < shape.length; dim++) {
    wire[at++] = shape[dim];
    wire[at++] = strides[dim];
  }
  return at;
}

function writeArgument(name: string, backend: Backend, at: number, argument: KernelArgument): number {
  if (argument instanceof Tensor) {
    if (argument.storage.backend === backend) return writeTensor(at, argument);
    throw mixedDevices(name, backend, argument);
  }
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
    throw new TypeError(`${name}: expected a tensor or a number, got ${describe(argument)}`);
  }
  return at;
}

/** Encodes a call and runs it. A negative result is minus the bytes of working space that it lacked. */
function send(name: string, id: number, first: Tensor, rest: readonly KernelArgument[]): number {
  const { backend } = first.storage;
  let length = writeTensor(2, first);
  for (let index = 0; index < rest.length; index++) length = writeArgument(name, backend, length, rest[index]);
  wire[0] = id;
  wire[1] = length;
  return backend.addon.run(wire);
}

function run(name: string, id: number, first: Tensor, rest: readonly KernelArgument[]): number {
  let count = send(name, id, first, rest);
  if (count >= 0) return count;
  const { memory } = first.storage.backend;
  memory.collectAll();
  // Encoding the call again keeps its tensors alive through that collection.
  count = send(name, id, first, rest);
  if (count >= 0) return count;
  throw new RangeError(`${name}: ${memory.describeShortage(-count)}`);
}

function runObserved(name: string, id: number, first: Tensor, rest: readonly KernelArgument[]): number {
  const start = performance.now();
  const count = run(name, id, first, rest);
  // Or a GPU kernel's time would be only that of starting it.
  first.storage.backend.queue?.synchronize();
  const milliseconds = performance.now() - start;
  for (const observer of observers) observer(name, [first, ...rest], milliseconds);
  return count;
}

/** Runs the kernel `name` on the device of `first`. */
export function launch(name: string, first: Tensor, rest: readonly KernelArgument[]): number {
  const id = first.storage.backend.kernelIds.get(name);
  if (id === undefined) {
    if (!cpuBackend().kernelIds.has(name)) throw new Error(`${name}: no such kernel`);
    return throughCpu(name, [first, ...rest], ([moved, ...others]) => launch(name, moved as Tensor, others));
  }
  return observers.length === 0 ? run(name, id, first, rest) : runObserved(name, id, first, rest);
}

/** Gives the kernel `name` a type. `Arguments` are those after the first tensor, as in its C++ signature. */
export function kernel<Arguments extends KernelArgument[]>(name: string): Kernel<Arguments> {
  return (first, ...rest) => launch(name, first, rest);
}
