import { createRequire } from "node:module";
import type { DeviceAddon } from "@x/native";

/** The addon of one GPU. */
export interface GpuAddon extends DeviceAddon {
  synchronize(): void;
  addMessage(text: string): number;
}

/** What `backendInfo` reports about CUDA. */
export interface CudaInfo {
  /** How many GPUs there are. */
  deviceCount: number;
  /** The newest version of CUDA that the driver supports, such as `"13.0"`. */
  driverVersion: string;
  /** Whether the kernels run on the CPU, in the test build that `X_CUDA_EMULATE=1` chooses. */
  emulated: boolean;
}

/** What `loadCuda` of `@x/cuda` returns. It is restated here, since that package is optional. */
interface Cuda extends CudaInfo {
  openDevice(index: number): GpuAddon;
}

let loaded: Cuda | Error | undefined;

function importCuda(): Cuda {
  const require = createRequire(import.meta.url);
  try {
    require.resolve("@x/cuda");
  } catch {
    throw new Error('the package @x/cuda is not installed; add it with "npm install @x/cuda"');
  }
  return (require("@x/cuda") as { loadCuda(): Cuda }).loadCuda();
}

function load(): Cuda | Error {
  try {
    loaded ??= importCuda();
  } catch (error) {
    loaded = error as Error;
  }
  return loaded;
}

/** Null if there is no GPU to use. */
export function findCuda(): CudaInfo | null {
  const cuda = load();
  if (cuda instanceof Error) return null;
  return { deviceCount: cuda.deviceCount, driverVersion: cuda.driverVersion, emulated: cuda.emulated };
}

/** Opens a GPU, or throws an error that says what is missing. */
export function openGpu(index: number): GpuAddon {
  const cuda = load();
  if (cuda instanceof Error) throw new Error(`CUDA is not available: ${cuda.message}`, { cause: cuda });
  if (index < cuda.deviceCount) return cuda.openDevice(index);
  throw new RangeError(`there is no device "cuda:${index}"; the last is "cuda:${cuda.deviceCount - 1}"`);
}
