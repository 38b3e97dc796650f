import { readOptions } from "../checks/options.js";
import { checkInteger } from "../checks/values.js";
import { backendOf, cpuBackend, type Device, openGpus } from "./backend.js";
import { type CudaInfo, findCuda } from "./gpu.js";

/** What `backendInfo` reports. */
export interface BackendInfo {
  /** The instruction set of the CPU kernels in use. `X_ISA` overrides the choice. */
  isa: "avx512" | "avx2" | "neon" | "baseline";
  /** The number of threads that CPU kernels use. */
  threads: number;
  /** Whether the addon came prebuilt rather than compiled on this machine. */
  prebuilt: boolean;
  /** The CUDA backend, or null if there is no device to use it on. */
  cuda: CudaInfo | null;
}

/** What `memoryStats` reports, for the calling thread's tensors on one device. */
export interface MemoryStats {
  /** Bytes held by tensors, including unreachable ones that have not been collected yet. */
  liveBytes: number;
  /** Idle bytes kept for reuse. */
  pooledBytes: number;
  /** The highest `liveBytes` so far. */
  peakBytes: number;
}

/** Which kernels are in use. */
export function backendInfo(): BackendInfo {
  const { addon } = cpuBackend();
  return { isa: addon.isa, threads: addon.getThreadCount(), prebuilt: addon.prebuilt, cuda: findCuda() };
}

/** How much memory tensors hold on a device, by default the CPU. */
export function memoryStats(options?: { device?: Device }): MemoryStats {
  return backendOf(readOptions("memoryStats", options, { device: "cpu" }).device).addon.memoryStats();
}

/** Sets the number of threads for CPU kernels called from this thread. Results do not depend on it. */
export function setNumThreads(threads: number): void {
  cpuBackend().addon.setThreadCount(checkInteger("setNumThreads", "threads", threads, 1));
}

/** The number of threads for CPU kernels: `X_NUM_THREADS`, or the cores that this process may use. */
export function getNumThreads(): number {
  return cpuBackend().addon.getThreadCount();
}

/** Reclaims the memory of every unreachable tensor now, so that `memoryStats` is exact. */
export function collectGarbage(): void {
  for (const { memory } of [cpuBackend(), ...openGpus()]) memory.collectAll();
}

/** Reclaims every unreachable tensor, and gives all of this thread's idle memory back to the system and the GPUs. */
export function emptyCache(): void {
  collectGarbage();
  for (const { addon } of [cpuBackend(), ...openGpus()]) addon.trim(0);
}

/** The GPUs. They need the package `@x/cuda` and NVIDIA's driver. */
export const cuda = {
  /** Whether `to("cuda")` can work. If not, calling that says why. */
  isAvailable: (): boolean => findCuda() !== null,
  /** How many GPUs there are: 0 without the package or the driver. */
  deviceCount: (): number => findCuda()?.deviceCount ?? 0,
  /** Waits for all work that this thread has started on any GPU, and throws if some of it failed. */
  synchronize(): void {
    for (const { queue } of openGpus()) queue?.synchronize();
  },
} as const;
