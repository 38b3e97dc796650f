// Runs one kernel on the CPU and on the GPU, from the same operands, and compares all that it wrote.
import { manualSeed, randint, randn, Tensor } from "@x/core";
import { kernel } from "@x/test-support";
import { beforeEach, expect, vi } from "vitest";

export const FLOATS = ["float32", "float64"] as const;

beforeEach(() => {
  manualSeed(1);
  vi.stubEnv("X_CUDA_THREAD_ORDER", "shuffled");
  return () => void vi.unstubAllEnvs();
});

/** Outputs start as noise too, so that an element which one device leaves alone shows. */
export const noise = (dtype, ...shape) => randn(shape, { dtype, device: "cpu" });
export const integers = (low, high, shape, dtype = "int32") => randint(low, high, shape, { dtype, device: "cpu" });
export const spare = (...shape) => integers(-9, 0, shape);

/** Copies of the tensors among `operands`. A function is given the device, and makes a view there. */
const placed = (device, operands) =>
  operands.map((operand) => {
    if (typeof operand === "function") return operand(device);
    return operand instanceof Tensor ? operand.clone().to(device) : operand;
  });

/** Fails if the GPU lacks the kernel. */
export function runOnGpu(name, operands) {
  const given = placed("cuda", operands);
  const count = kernel(name)(...given);
  return { count, operands: placed("cpu", given) };
}

function expectClose(actual, expected, label) {
  if (!expected.isFloatingPoint()) return expect(actual.equal(expected), label).toBe(true);
  if (expected.numel() === 0) return;
  // Sums are taken in another order, so their error follows the size of the typical element.
  const rtol = expected.dtype === "float32" ? 2e-5 : 1e-12;
  const finite = expected.abs().maskedFill(expected.isfinite().logicalNot(), 0);
  expect(actual, label).toBeAllclose(expected, { rtol, atol: rtol * finite.mean().item(), equalNan: true });
}

/** Returns the CPU's count, and its operands after the call. Those at the positions `free` may differ. */
export function compare(name, operands, free = []) {
  const expected = placed("cpu", operands);
  const count = kernel(name)(...expected);
  const actual = runOnGpu(name, operands);
  expect(actual.count, `what ${name} returns`).toBeCloseTo(count, 6);
  expected.forEach((operand, at) => {
    if (operand instanceof Tensor && !free.includes(at)) expectClose(actual.operands[at], operand, `${name}: ${at}`);
  });
  return { count, operands: expected, onGpu: actual.operands };
}
