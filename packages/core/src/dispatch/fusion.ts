import type { Tensor } from "../tensor/tensor.js";

let enabled = true;

/** Whether to run the fused kernel `name` on the device of `tensor`, rather than the same thing in plain operations. */
export function canFuse(name: string, tensor: Tensor): boolean {
  return enabled && tensor.storage.backend.kernelIds.has(name);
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
