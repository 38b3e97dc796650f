import { full, Generator, grad, linspace, randBeta, randGamma, type Tensor, tensor } from "@x/core";
import { gammainc } from "@x/core/special";
import { expect, test } from "vitest";

const COUNT = 4000;
const seeded = (seed = 1) => ({ shape: [COUNT], dtype: "float64", generator: new Generator(seed) }) as const;

/** Kolmogorov's test that `levels` are uniform, at a significance of 0.001. */
function expectUniform(levels: Tensor): void {
  const expected = linspace(0, 1, COUNT, { dtype: "float64" });
  expect(levels.sort().values.sub(expected).abs().amax().item()).toBeLessThan(1.95 / Math.sqrt(COUNT));
}

test.each([0.02, 0.5, 1, 3.7, 500, 1e9])("gamma samples of concentration %d follow their distribution", (alpha) => {
  expectUniform(gammainc(alpha, randGamma(alpha, { ...seeded(), rate: 4 }).mul(4)));
});

test("beta samples follow their distribution", () => {
  expectUniform(randBeta(0.3, 1, seeded()).pow(0.3));
  expectUniform(randBeta(1, 6, seeded()).neg().add(1).pow(6));
  const arcsine = randBeta(0.5, 0.5, seeded()).sqrt().asin();
  expectUniform(arcsine.mul(2 / Math.PI));
});

test("tiny concentrations stay inside the support, with the right odds", () => {
  const samples = randBeta(1e-4, 3e-4, { ...seeded(), dtype: "float32" });
  expect(samples.gt(0).logicalAnd(samples.lt(1)).all().item()).toBe(true);
  expect(Math.abs(samples.mean().item() - 0.25)).toBeLessThan(0.025);
  expect(
    randGamma(1e-4, { shape: [100] })
      .amin()
      .item(),
  ).toBeGreaterThan(0);
});

test("a seed repeats the samples, and each call draws new ones", () => {
  const options = seeded(-7);
  const first = randGamma(2, options);
  expect(first.equal(randGamma(2, seeded(-7)))).toBe(true);
  expect(first.eq(randGamma(2, options)).any().item()).toBe(false);
});

test.each([0.1, 1, 30, 9e5, 2e6])("the gradient at concentration %d keeps each sample's quantile", (alpha) => {
  const concentration = full([50], alpha, { dtype: "float64", requiresGrad: true });
  const samples = randGamma(concentration, { generator: new Generator(2) });
  const [slope] = grad(samples.sum(), [concentration]);
  const step = 1e-5 * Math.min(alpha, Math.sqrt(alpha));
  const levelAt = (shift: number) => gammainc(alpha + shift, samples.detach().add(slope, { alpha: shift }));
  expect(levelAt(step)).toBeAllclose(levelAt(-step), { rtol: 0, atol: 1e-11 });
});

test("the gradients of a beta sample average to those of the mean", () => {
  const [a, b] = [2, 3].map((value) => tensor(value, { requiresGrad: true }));
  randBeta(a, b, seeded()).mean().backward();
  expect([a.grad.item(), b.grad.item()]).toEqual([expect.closeTo(3 / 25, 2), expect.closeTo(-2 / 25, 2)]);
});

test("parameters broadcast, and bad ones are named", () => {
  const samples = randGamma(tensor([1, 2, 3], { dtype: "float64" }), { rate: tensor([[1], [2]]) });
  expect([samples.shape, samples.dtype]).toEqual([[2, 3], "float64"]);
  expect(() => randGamma(0)).toThrow("concentration must be positive and finite, got 0");
  expect(() => randBeta(1, tensor([1, NaN]))).toThrow("concentration0 must be positive");
  expect(() => randGamma(tensor([1, 2]), { shape: [1] })).toThrow("do not broadcast to [1]");
  expect(() => randGamma(1, { dtype: "int64" })).toThrow("floating-point");
  const alpha = tensor(2, { requiresGrad: true });
  expect(() => grad(randGamma(alpha), [alpha], { createGraph: true })[0].backward()).toThrow("no second derivative");
});
