import type { Tensor } from "../tensor/tensor.js";
import type { Kernel } from "./kernel.js";

let enabled = true;

/** Whether to run a fused kernel on the device of `tensor`, rather than the same thing in plain operations. */
export function canFuse(kernel: Kernel, tensor: Tensor): boolean {
  return enabled && tensor.storage.backend.kernelIds.has(kernel.kernelName);
}

/** Runs `body` as on a device without fused kernels, which gives a test the values to compare those with. */
export function withoutFusion<Result>(body: () => Result): Result {
  const outer = enabled;
  enabled = false;
  try {
    return body();
  } finally {
    enabled = outer;
  }
}
