import { cdist, grad, type Tensor, tensor, zeros } from "@x/core";
import { interceptOps } from "@x/core/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import { uniform } from "./samples.js";

const ORDERS = [0, 0.5, 1, 2, 3, Infinity];
const byDifferences = (x: Tensor, y: Tensor, p: number) => x.unsqueeze(-2).sub(y.unsqueeze(-3)).norm({ p, dim: -1 });

test.each(ORDERS)("cdist of order %d and its gradients equal those of the norm of the differences", (p) => {
  const sizes = fc.tuple(fc.constantFrom(1, 3), fc.constantFrom(1, 17, 270), fc.constantFrom(1, 3, 70));
  const property = fc.property(sizes, fc.nat(1000), ([n, m, d], seed) => {
    const inputs = [uniform([2, n, d], seed), uniform([m, d], seed + 1)].map((x) => x.requiresGrad_());
    const [got, expected] = [cdist(inputs[0], inputs[1], { p }), byDifferences(inputs[0], inputs[1], p)];
    expect(got.detach()).toBeAllclose(expected.detach(), { rtol: 1e-9, atol: 1e-9 });
    const narrow = cdist(inputs[0].detach().to("float32"), inputs[1].detach().to("float32"), {
      p,
      computeMode: "donot_use_mm_for_euclid_dist",
    });
    expect(narrow).toBeAllclose(expected.detach().to("float32"), { rtol: 1e-5, atol: 1e-6 });
    if (p === 0) return;
    const gradient = uniform(got.shape, seed + 2);
    expect(grad(got, inputs, { gradient })).toBeAllclose(grad(expected, inputs, { gradient }), { atol: 1e-5 });
  });
  fc.assert(property, { numRuns: 8 });
});

test.each(ORDERS)("cdist of order %d makes nothing larger than its result, in either pass", (p) => {
  const [x, y] = [1, 2].map((seed) => uniform([30, 8], seed).requiresGrad_());
  let largest = 0;
  const stop = interceptOps((_, proceed) => {
    const outputs = proceed();
    largest = Math.max(largest, ...outputs.map((output) => output.numel()));
    return outputs;
  });
  try {
    cdist(x, y, { p }).sum().backward();
  } finally {
    stop();
  }
  expect(largest).toBe(30 * 30);
});

test.each(ORDERS)("at order %d, equal points have the gradient 0 and NaN spreads", (p) => {
  const x = zeros([2, 3], { requiresGrad: true });
  cdist(x, x, { p }).sum().backward();
  expect(x.grad).toBeAllclose(zeros([2, 3]));
  expect(cdist(tensor([[1, NaN, 5]]), zeros([1, 3]), { p }).item()).toBeNaN();
});

test("cdist names what is wrong with its arguments", () => {
  expect(() => cdist(zeros([2, 3]), zeros([2, 4]))).toThrow("[..., m, d], got [2, 3] and [2, 4]");
  expect(() => cdist(zeros([2, 3]), zeros([2, 3]), { p: -1 })).toThrow("p must be at least 0");
});
