import { declareKernel } from "../../dispatch/kernel.js";
import type { Tensor } from "../../tensor/tensor.js";

const kernel = declareKernel("fmaLoop", "out: out", "iterations: integer");

/** Runs multiply-adds on registers alone, one task for each element of `out`, and counts them. It measures the CPU. */
export function runMultiplyAdds(out: Tensor, iterations: number): number {
  return kernel(out, iterations);
}
