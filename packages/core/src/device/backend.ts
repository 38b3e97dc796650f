import { type Addon, type DeviceAddon, loadAddon } from "@x/native";
import { describe } from "../checks/options.js";
import { openGpu } from "./gpu.js";
import { MemoryPool } from "./memory-pool.js";
import { WorkQueue } from "./queue.js";
import type { KernelArgument } from "./wire.js";
import { encodeCall } from "./wire.js";

/** Where a tensor lives. */
export type Device = "cpu" | "cuda" | `cuda:${number}`;

/** Is told of each kernel call that has ended. */
export type LaunchObserver = (name: string, args: readonly KernelArgument[], milliseconds: number) => void;

let observers: readonly LaunchObserver[] = [];

/** Reports kernel calls to `observer` until the returned function is called. */
export function observeLaunches(observer: LaunchObserver): () => void {
  observers = [...observers, observer];
  return () => {
    observers = observers.filter((other) => other !== observer);
  };
}

let capture: ((name: string, args: readonly KernelArgument[]) => void) | null = null;

/** While `body` runs, kernel calls go to `take` and are not made. Each seems to have counted nothing. */
export function captureLaunches<Result>(take: NonNullable<typeof capture>, body: () => Result): Result {
  capture = take;
  try {
    return body();
  } finally {
    capture = null;
  }
}

/** One device: the addon that holds its kernels, and its memory. */
export class Backend<Interface extends DeviceAddon = DeviceAddon> {
  readonly memory: MemoryPool;
  readonly kernelIds: ReadonlyMap<string, number>;

  constructor(
    readonly device: Device,
    readonly addon: Interface,
    /** Null if a kernel has finished when its call returns. */
    readonly queue: WorkQueue | null,
  ) {
    this.memory = new MemoryPool(device, addon);
    this.kernelIds = new Map(addon.kernelNames().map((name, id) => [name, id]));
  }

  /** Runs one of this device's kernels, and returns what it counted. */
  launch(name: string, args: readonly KernelArgument[]): number {
    if (capture !== null) {
      capture(name, args);
      return 0;
    }
    if (observers.length === 0) return this.#run(name, args);
    const start = performance.now();
    const count = this.#run(name, args);
    // Or a GPU kernel's time would be only that of starting it.
    this.queue?.synchronize();
    const milliseconds = performance.now() - start;
    for (const observer of observers) observer(name, args, milliseconds);
    return count;
  }

  #run(name: string, args: readonly KernelArgument[]): number {
    const id = this.kernelIds.get(name);
    if (id === undefined) throw new Error(`${name}: no such kernel on ${this.device}`);
    // A negative result is minus the bytes of working space that the kernel lacked.
    let count = this.addon.run(encodeCall(this, name, id, args));
    if (count >= 0) return count;
    this.memory.collectAll();
    // Encoding the call again keeps its tensors alive through that collection.
    count = this.addon.run(encodeCall(this, name, id, args));
    if (count >= 0) return count;
    throw new RangeError(`${name}: ${this.memory.describeShortage(-count)}`);
  }
}

let cpu: Backend<Addon> | undefined;
const gpus = new Map<number, Backend>();
let defaultDevice: Device = "cpu";

function gpuBackend(index: number): Backend {
  const addon = openGpu(index);
  return new Backend(`cuda:${index}`, addon, new WorkQueue(addon));
}

/** The CPU's backend. Its addon is loaded on first use. */
export function cpuBackend(): Backend<Addon> {
  cpu ??= new Backend("cpu", loadAddon(), null);
  return cpu;
}

/** The GPUs that this thread has used. */
export function openGpus(): Backend[] {
  return [...gpus.values()];
}

/** Tells each device's pool that a step has let go of its activations. */
export function endStep(): void {
  cpu?.memory.endStep();
  for (const { memory } of gpus.values()) memory.endStep();
}

/** The backend of a device, or an error that says why it is not available. */
export function backendOf(device: Device = defaultDevice): Backend {
  if (device === "cpu") return cpuBackend();
  if (typeof device !== "string" || !/^cuda(:\d+)?$/.test(device)) {
    throw new TypeError(`unknown device ${describe(device)}; expected "cpu", "cuda" or "cuda:<index>"`);
  }
  const index = Number(device.slice("cuda:".length));
  const backend = gpus.get(index) ?? gpuBackend(index);
  gpus.set(index, backend);
  return backend;
}

/** Sets the device of new tensors that do not name one. */
export function setDefaultDevice(device: Device): void {
  defaultDevice = backendOf(device).device;
}

/** The device of new tensors that do not name one. */
export function getDefaultDevice(): Device {
  return defaultDevice;
}
