import { getNumThreads, setNumThreads, type Tensor, zeros } from "@x/core";
import { expect, onTestFinished, test } from "vitest";

/** A GPU runs attention and recurrent layers in their composed forms, and has no kernels for them to test. */
export const kernelTest = test.runIf(zeros([]).device === "cpu");

/** Compares a kernel's results with an oracle's. Errors count against the largest value of each tensor. */
export function expectWithin(actual: Tensor[], expected: Tensor[]) {
  expect(actual.length).toBe(expected.length);
  for (const [index, value] of actual.entries()) {
    const atol = (value.dtype === "float64" ? 1e-11 : 3e-5) * Math.max(1, expected[index].abs().max().item());
    expect(value.to("float64"), `tensor ${index}`).toBeAllclose(expected[index].to("float64"), { rtol: 0, atol });
  }
}

/** Fails unless `compute` gives the same bits on one, two and five threads. */
export function expectSameOnAnyThreads(compute: () => Tensor[]) {
  const usual = getNumThreads();
  onTestFinished(() => setNumThreads(usual));
  const [first, ...others] = [1, 2, 5].map((threads) => {
    setNumThreads(threads);
    return compute();
  });
  for (const other of others) expect(other).toBeAllclose(first, { rtol: 0, atol: 0 });
}
