import { type Addon, type DeviceAddon, loadAddon } from "@x/native";
import { describe } from "../checks/options.js";
import { openGpu } from "./gpu.js";
import { MemoryPool } from "./memory-pool.js";
import { WorkQueue } from "./queue.js";

/** Where a tensor lives. */
export type Device = "cpu" | "cuda" | `cuda:${number}`;

/** One device: the addon that holds its kernels, and its memory. */
export interface Backend<Interface extends DeviceAddon = DeviceAddon> {
  readonly device: Device;
  readonly addon: Interface;
  readonly memory: MemoryPool;
  readonly kernelIds: ReadonlyMap<string, number>;
  /** Null if a kernel has finished when its call returns. */
  readonly queue: WorkQueue | null;
}

let cpu: Backend<Addon> | undefined;
const gpus = new Map<number, Backend>();
let defaultDevice: Device = "cpu";

function createBackend<Interface extends DeviceAddon>(
  device: Device,
  addon: Interface,
  queue: WorkQueue | null,
): Backend<Interface> {
  const kernelIds = new Map(addon.kernelNames().map((name, id) => [name, id]));
  return { device, addon, memory: new MemoryPool(device, addon), kernelIds, queue };
}

function gpuBackend(index: number): Backend {
  const addon = openGpu(index);
  return createBackend(`cuda:${index}`, addon, new WorkQueue(addon));
}

/** The CPU's backend. Its addon is loaded on first use. */
export function cpuBackend(): Backend<Addon> {
  cpu ??= createBackend("cpu", loadAddon(), null);
  return cpu;
}

/** The GPUs that this thread has used. */
export function openGpus(): Backend[] {
  return [...gpus.values()];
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
